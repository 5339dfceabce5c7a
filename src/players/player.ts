import { Pattern } from '../compose/pattern.js';
import { scoreOf } from '../parser/compile.js';
import { SystemClock } from '../playback/clock.js';
import { pending } from '../playback/pending.js';
import { Score } from '../score/score.js';
import { abortable } from './abortable.js';
import { ManagedPlayer, type StartOptions } from './managed-player.js';
import type { Playable, PlayerOptions } from './outputs.js';

export interface PlayOptions extends StartOptions {
  /** Stops the music, and rejects the promise with the signal's reason. */
  readonly signal?: AbortSignal;
}

/**
 * Plays music, a piece at a time.
 * @example await new Player().play('V0 I[Piano] Cmaj7w');
 */
export class Player {
  private readonly managed: ManagedPlayer;
  /** The end of the last piece that was asked for, if one has yet to end. */
  private last: Promise<void> | undefined;

  constructor(private readonly options: PlayerOptions = {}) {
    this.managed = new ManagedPlayer(options);
  }

  /** For pausing, seeking and listening to what this player plays. */
  getManagedPlayer(): ManagedPlayer {
    return this.managed;
  }

  /** Resolves when the last note has died away. A piece waits for those that were asked for before it. */
  play(music: Playable, options?: PlayOptions): Promise<void>;
  /** Several pieces are joined, as by a Pattern. */
  play(...music: Playable[]): Promise<void>;
  async play(...parts: (Playable | PlayOptions | undefined)[]): Promise<void> {
    const [first, second] = parts;
    const isOptions =
      second === undefined ||
      (typeof second === 'object' && second.toString === Object.prototype.toString && !(second instanceof Score));
    const options = isOptions ? ((second ?? {}) as PlayOptions) : {};
    const { signal } = options;
    const textOf = (music: Playable): string | Score => (music instanceof Score ? music : music.toString());
    const score = scoreOf(
      isOptions ? (first as Playable) : new Pattern(...(parts as Playable[]).map(textOf)),
      this.options.parser,
    );
    const [earlier, done] = [this.last, pending()];
    const last = (this.last = earlier?.then(() => done.promise) ?? done.promise);
    try {
      if (earlier !== undefined) await abortable(signal, earlier);
      signal?.throwIfAborted();
      await abortable(signal, this.managed.start(score, options), () => this.managed.finish());
    } finally {
      done.resolve();
      if (this.last === last && !this.managed.isPlaying() && !this.managed.isPaused()) this.last = undefined;
    }
  }

  async delayPlay(milliseconds: number, music: Playable, options: PlayOptions = {}): Promise<void> {
    const score = scoreOf(music, this.options.parser);
    const clock = this.options.output?.clock ?? this.options.clock ?? new SystemClock();
    const { promise, resolve } = pending();
    await abortable(options.signal, promise, clock.at(clock.now() + milliseconds, resolve));
    await this.play(score, options);
  }
}
