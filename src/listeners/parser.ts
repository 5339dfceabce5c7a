import { combine } from './combine.js';
import type { ParserListener } from './parser-listener.js';

/** Anything that sends music to listeners. */
export abstract class Parser {
  private readonly listeners = new Set<Partial<ParserListener>>();
  private combined: ParserListener | undefined;

  /** A listener needs only the callbacks that it cares about. */
  addParserListener(listener: Partial<ParserListener>): this {
    return this.change(() => this.listeners.add(listener));
  }

  removeParserListener(listener: Partial<ParserListener>): this {
    return this.change(() => this.listeners.delete(listener));
  }

  getParserListeners(): Partial<ParserListener>[] {
    return [...this.listeners];
  }

  clearParserListeners(): this {
    return this.change(() => this.listeners.clear());
  }

  /** @internal All the listeners as one. */
  get audience(): ParserListener {
    return (this.combined ??= combine([...this.listeners]));
  }

  private change(action: () => unknown): this {
    action();
    this.combined = undefined;
    return this;
  }
}
