import { JjzError } from '../diagnostics/diagnostic.js';
import { isWritableMeter } from '../theory/time.js';
import { Pattern, type PatternProducer } from './pattern.js';

/** @example new TimeSignature(6, 8).getPattern() // TIME:6/8 */
export class TimeSignature implements PatternProducer {
  private beats = 4;
  private beatValue = 4;

  constructor(beatsPerMeasure: number, durationForBeat: number) {
    this.setBeatsPerMeasure(beatsPerMeasure).setDurationForBeat(durationForBeat);
  }

  static get DEFAULT_TIMESIG(): TimeSignature {
    return new TimeSignature(4, 4);
  }

  getBeatsPerMeasure(): number {
    return this.beats;
  }

  setBeatsPerMeasure(beats: number): this {
    if (!isWritableMeter(beats, 2))
      throw new JjzError(`a bar cannot have ${beats} beats: give a whole number from 1 to 255`);
    this.beats = beats;
    return this;
  }

  /** The lower number: 8 for 6/8. */
  getDurationForBeat(): number {
    return this.beatValue;
  }

  setDurationForBeat(value: number): this {
    if (!isWritableMeter(1, Math.log2(value)))
      throw new JjzError(`the lower number of a meter is a power of two up to 128, and not ${value}`);
    this.beatValue = value;
    return this;
  }

  getPattern(): Pattern {
    return new Pattern(this.toString());
  }

  toString(): string {
    return `TIME:${this.beats}/${this.beatValue}`;
  }
}
