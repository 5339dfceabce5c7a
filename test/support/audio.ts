const RATE = 44_100;

/** 16-bit stereo PCM as mono samples from -1 to 1. */
export function samplesOf(pcm: Buffer) {
  return Float32Array.from(
    { length: pcm.length >> 2 },
    (_, at) => (pcm.readInt16LE(4 * at) + pcm.readInt16LE(4 * at + 2)) / 65_536,
  );
}

export function peak(samples: Float32Array, from = 0, to = Infinity) {
  return samples.subarray(from * RATE, to * RATE).reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
}

/** The seconds at which sound starts after at least 50 ms of quiet. */
export function onsets(samples: Float32Array) {
  const threshold = peak(samples) / 8;
  const found = [];
  let lastLoud = -Infinity;
  for (const [at, sample] of samples.entries()) {
    if (Math.abs(sample) <= threshold) continue;
    if (at - lastLoud > 0.05 * RATE) found.push(at / RATE);
    lastLoud = at;
  }
  return found;
}

/** The MIDI note that is strongest, with its octave, in the tenth of a second after `time`. */
export function pitchAt(samples: Float32Array, time: number) {
  // In three windows, as one slip of a busy sound server would put the halves of a single window out of phase.
  const windows = [0.02, 0.053, 0.086].map((from) =>
    samples.subarray((time + from) * RATE, (time + from + 0.033) * RATE),
  );
  const strengthIn = (window: Float32Array, note: number) => {
    const step = (2 * Math.PI * 440 * 2 ** ((note - 69) / 12)) / RATE;
    const sum = (wave: (phase: number) => number) =>
      window.reduce((total, sample, at) => total + sample * wave(step * at), 0);
    return Math.hypot(sum(Math.cos), sum(Math.sin));
  };
  const strength = (note: number) => windows.reduce((total, window) => total + strengthIn(window, note), 0);
  const scores = Array.from({ length: 49 }, (_, index) => strength(48 + index) + strength(60 + index) / 2);
  return 48 + scores.indexOf(Math.max(...scores));
}
