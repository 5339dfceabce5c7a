// A melody that a Markov chain learns from a folk tune, in a canon with itself, slowing down at the end.
// node markov-canon.mjs plays it, and node markov-canon.mjs canon.mid writes it.
import { brownian, markov, phrase, Timeline } from 'jjz/live';
import { MidiFileManager } from 'jjz/node';

const BEATS = 48;
const timeline = new Timeline({ tempo: 84, meter: '3/4' });

// The tune is pentatonic, so any two of its notes go together. With a seed of its own, the chain is the same in both voices.
const tune = phrase(
  'Gh Bi Gi | Bh A | Gh E | Dh D | Gh Bi Gi | Bh A | D6h B | D6q. Bi D6i Bi | Gh D | Eq. Gi Gi Ei | Dh D',
);
const melody = markov(tune).seed(5);
const velocity = brownian(76, 6, 56, 96);

timeline.schedule({ note: melody, velocity, program: 'Flute' });
timeline.schedule({ note: melody, velocity, program: 'Clarinet', transpose: -12, voice: 1 }, { delay: 6 });
timeline.schedule('V2 I[Cello] KEY:G G3h.+D4h. E3h.+B3h.', { count: Infinity });
timeline.schedule({ action: () => timeline.rampTempo(56, 9) }, { delay: BEATS - 9, count: 1 });

const [file] = process.argv.slice(2);
if (file === undefined) await timeline.run({ beats: BEATS });
else MidiFileManager.savePatternToMidi(timeline.render(BEATS), file);
