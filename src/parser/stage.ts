import type { Span } from '../diagnostics/diagnostic.js';
import type { Report } from '../diagnostics/report.js';
import type { ParseContext, ParserListener } from '../listeners/parser-listener.js';
import type { Scope } from '../notes/scope.js';
import type { Stopwatch } from './stopwatch.js';

/** What every statement acts on while music is played to the listeners. */
export class Stage implements ParseContext {
  start = 0;
  end = 0;
  private voice = 0;
  private readonly transpositions = new Map<number, number>();

  constructor(
    public listener: ParserListener,
    readonly scope: Scope,
    private readonly report: Report,
    readonly expectedEvents: number,
    readonly stopwatch: Stopwatch,
  ) {}

  warn(message: string, { span = this, hint }: { readonly span?: Span; readonly hint?: string } = {}): void {
    this.report.warn(message, span, hint);
  }

  changeVoice(voice: number): void {
    this.voice = voice;
    this.scope.transposition = this.transpositions.get(voice) ?? 0;
    this.listener.onTrackChanged(voice);
  }

  transpose(semitones: number): void {
    this.transpositions.set(this.voice, semitones);
    this.scope.transposition = semitones;
  }
}
