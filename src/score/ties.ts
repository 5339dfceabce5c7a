import type { Span } from '../diagnostics/diagnostic.js';
import type { ParseContext } from '../listeners/parser-listener.js';
import type { NoteData } from '../notes/note-data.js';
import { pitchText } from '../theory/pitch.js';
import { voiceOf } from './event-table.js';

interface OpenTie extends Span {
  readonly row: number;
  readonly lane: number;
  readonly pitch: string;
}

/** The ties that wait for their second note, and the warnings for those that never get one. */
export class Ties {
  private readonly open = new Map<number, OpenTie[]>();

  constructor(private readonly warn: ParseContext['warn']) {}

  /** The row of the note that `note` continues: in its own layer if it can, or else in its voice. */
  close(note: NoteData, lane: number): number | undefined {
    const waiting = this.open.get(keyOf(note, lane)) ?? [];
    const own = waiting.findIndex((tie) => tie.lane === lane);
    const [tie] = waiting.splice(own >= 0 ? own : -1, 1);
    if (tie === undefined) {
      const hint = `it is played as a plain note; a tie starts with ${pitchText(note.value, note.spelling)}q-`;
      this.warn('this note ends a tie that never started', { span: note, hint });
    }
    return tie?.row;
  }

  start(note: NoteData, lane: number, row: number): void {
    const waiting = this.open.get(keyOf(note, lane)) ?? [];
    const stale = waiting.findIndex((tie) => tie.lane === lane);
    if (stale >= 0) this.abandon(waiting.splice(stale, 1));
    waiting.push({ row, lane, pitch: pitchText(note.value, note.spelling), start: note.start, end: note.end });
    this.open.set(keyOf(note, lane), waiting);
  }

  finish(): void {
    for (const waiting of this.open.values()) this.abandon(waiting);
    this.open.clear();
  }

  private abandon(ties: readonly OpenTie[]): void {
    for (const tie of ties) {
      this.warn('this tie is never closed', {
        span: tie,
        hint: `the note ends as written; a tie ends with ${tie.pitch}-q`,
      });
    }
  }
}

function keyOf({ value }: NoteData, lane: number): number {
  return voiceOf(lane) * 128 + value;
}
