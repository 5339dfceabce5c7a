import type { Span } from '../diagnostics/diagnostic.js';
import { LIMITS, tooDeep, tooManyEvents } from '../diagnostics/limits.js';
import type { Statement } from '../syntax/tree.js';

/** A text that music was read from: the user's own, or what a replacement made of one word. */
export interface Source {
  readonly text: string;
}

/** A phrase, or what a word was replaced with, where it is used. */
export interface Inclusion extends Span {
  readonly kind: 'inclusion';
  readonly passage: Passage;
}

export interface Repeat extends Span {
  readonly kind: 'repeat';
  readonly passes: number;
  readonly body: Passage;
  /** The ending of a pass, counted from 1. */
  readonly endingOf: (pass: number) => Passage | undefined;
  readonly weight: number;
  readonly depth: number;
}

/** A word that is parsed again when it is played, so that its statements need no memory until then. */
export interface Deferred extends Span {
  readonly kind: 'deferred';
  readonly weight: number;
}

/** A call of a user's function that gave no music, for listeners to act on. */
export interface Announcement extends Span {
  readonly kind: 'announcement';
  readonly name: string;
  readonly text: string;
}

export type Step = Statement | Inclusion | Repeat | Deferred | Announcement;

/**
 * Music that has been read but not yet played. It knows how many events it will give, so a piece
 * that is too big is refused before the first of them is made.
 */
export class Passage {
  readonly steps: Step[] = [];
  /** For each step, the offset in the source from which its spans count. */
  readonly offsets: number[] = [];
  weight = 0;
  depth = 0;

  constructor(readonly source: Source) {}

  add(step: Step, offset: number, weight: number): void {
    this.steps.push(step);
    this.offsets.push(offset);
    this.weight += weight;
    if (this.weight > LIMITS.events) throw tooManyEvents();
    if (step.kind === 'inclusion') this.deepen(step.passage.depth + 1);
    else if (step.kind === 'repeat') this.deepen(step.depth + 1);
  }

  private deepen(depth: number): void {
    this.depth = Math.max(this.depth, depth);
    if (this.depth > LIMITS.nesting) throw tooDeep();
  }
}

/** How many events a step gives. Trills and broken chords give more, which are counted as they are played. */
export function weightOf(step: Step, sizeOfChord: (name: string) => number): number {
  switch (step.kind) {
    case 'note':
      return step.marks.chord === undefined ? 1 : sizeOfChord(step.marks.chord);
    case 'inclusion':
      return Math.max(1, step.passage.weight);
    case 'repeat':
    case 'deferred':
      return step.weight;
    case 'noteCall':
      return step.notes.reduce((sum, note) => sum + weightOf(note, sizeOfChord), 0) || 1;
    default:
      return 1;
  }
}
