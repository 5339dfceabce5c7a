// A drum machine of Euclidean rhythms, under a bass line that changes its mind every four bars.
// node euclid-groove.mjs plays it, and node euclid-groove.mjs groove.mid writes it.
import { choice, euclid, list, sine, Timeline, white } from 'jjz/live';
import { MidiFileManager } from 'jjz/node';

const BEATS = 64;
const timeline = new Timeline({ tempo: 108, seed: 'groove' });
const drum = (name, strokes, velocity) =>
  timeline.schedule({ note: strokes.loop().ifElse(`[${name}]`).fast(4), velocity, voice: 9 });

drum('BASS_DRUM', euclid(list(4, 4, 4, 5), 16), 104);
drum('HAND_CLAP', euclid(2, 16, 4), 88);
drum('CLOSED_HI_HAT', euclid(choice([9, 11, 13]), 16), sine(6, 44, 84));
drum('COWBELL', euclid(3, 14, 2), white(30, 56));

const riff = choice([0, 0, 0, 2, 3, 4, 5]).degrade(0.4).cache(16, 4);
timeline.schedule({
  note: riff.degrees('E3', 'minor_pentatonic').fast(4),
  gate: 0.75,
  velocity: list(100, 70, 84, 70),
  program: 'Synth_Bass_1',
});
timeline.schedule(
  { phrase: list('Ri E5min7q. Rq E5min7i Ri', 'Ri A4dom9q. Rh').loop(), program: 'Electric_Piano', voice: 1 },
  { delay: 16 },
);

const [file] = process.argv.slice(2);
if (file === undefined) await timeline.run({ beats: BEATS });
else MidiFileManager.savePatternToMidi(timeline.render(BEATS), file);
