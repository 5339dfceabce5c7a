import { Status } from '../theory/midi.js';
import { QUARTER } from '../theory/time.js';
import type { MidiMessage } from './output.js';

export const PULSES_PER_BEAT = 24;
/** In the score's units. */
export const PULSE = QUARTER / PULSES_PER_BEAT;
/** A song position counts sixteenths. */
export const PULSES_PER_POSITION = 6;

/** Sends MIDI clock for other devices to follow. Its owner calls `pulse` at each `due` time. */
export class PulseSender {
  /** In the score's units; Infinity while it is stopped. */
  due = Infinity;

  constructor(private readonly send: (message: MidiMessage) => void) {}

  /** Followers start at the first sixteenth from `time` on, as a position can say no more. */
  start(time: number): void {
    const position = Math.ceil(time / (PULSES_PER_POSITION * PULSE));
    this.stop();
    if (position > 0) this.send([Status.Position, position & 127, (position >> 7) & 127]);
    this.send([position > 0 ? Status.Continue : Status.Start]);
    this.due = position * PULSES_PER_POSITION * PULSE;
  }

  pulse(): void {
    this.due += PULSE;
    this.send([Status.Pulse]);
  }

  stop(): void {
    if (this.due === Infinity) return;
    this.due = Infinity;
    this.send([Status.Stop]);
  }
}
