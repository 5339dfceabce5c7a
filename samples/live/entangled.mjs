// Two entangled qubits decide when two instruments play, so that one answers the other. A third picks the register.
// node entangled.mjs plays it, and node entangled.mjs entangled.mid writes it.
import { Circuit, list, lsystem, noise, shared, Timeline, triangle } from 'jjz/live';
import { MidiFileManager } from 'jjz/node';

const BEATS = 64;
const timeline = new Timeline({ tempo: 96, seed: 3 });

// As the angle turns, the marimba hands the tune over to the bells, and takes it back.
const circuit = new Circuit(3)
  .ry(0, triangle(128, 0.6, 2.6))
  .cx(0, 1)
  .x(1)
  .h(2);
const line = lsystem('0', { 0: '0 2', 2: '4 0 1', 4: '3 4' }, 6).map(Number).loop();
const notes = line.add(circuit.measurement(2).multiply(5)).degrees(shared('key'), 'major_pentatonic');

timeline.schedule({
  action: ({ key }) => timeline.globals.set('key', key),
  args: { key: list('D5', 'G4', 'A4', 'D5') },
  duration: 8,
});
for (const [qubit, program] of ['Marimba', 'Music_Box'].entries()) {
  const note = notes.skip(circuit.measurement(qubit).not());
  timeline.schedule({ note, duration: 0.25, velocity: noise(12, 50, 100), program, voice: qubit });
}
timeline.schedule({
  note: list([-7, -3, 1]).loop().degrees(shared('key')),
  duration: 8,
  velocity: 44,
  program: 'Warm',
  voice: 2,
});

const [file] = process.argv.slice(2);
if (file === undefined) await timeline.run({ beats: BEATS });
else MidiFileManager.savePatternToMidi(timeline.render(BEATS), file);
