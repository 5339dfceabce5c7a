import { ScoreBuilder } from '../score/builder.js';
import { TempoMap } from '../score/tempo-map.js';
import { WHOLE } from '../theory/time.js';

/** Listens along, to tell where in the music a time in milliseconds falls under the tempos written so far. */
export class Stopwatch extends ScoreBuilder {
  private readonly tempos = new TempoMap();

  /** Without the parser's context, so that it warns of nothing a second time. */
  override beforeParsingStarts(): void {}

  override onTempoChanged(bpm: number): void {
    this.tempos.add(this.cursor.now, bpm);
  }

  /** In whole notes. */
  timeAt(milliseconds: number): number {
    return this.tempos.timeAt(milliseconds / 1000) / WHOLE;
  }
}
