import type { Span } from '../diagnostics/diagnostic.js';
import { LIMITS, tooDeep, tooManyEvents } from '../diagnostics/limits.js';
import type { Vocabulary } from '../lexer/vocabulary.js';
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
  readonly vocabulary: Vocabulary;
  readonly weight: number;
}

/** A call of a user's function that gave no music, for listeners to act on. */
export interface Announcement extends Span {
  readonly kind: 'announcement';
  readonly name: string;
  readonly text: string;
}

export type Step = Statement | Inclusion | Repeat | Deferred | Announcement;

interface Block {
  readonly steps: Step[];
  readonly offsets: number[];
}

const BLOCK_BITS = 15;
const IN_BLOCK = 2 ** BLOCK_BITS - 1;

function newBlock(capacity: number): Block {
  return { steps: new Array<Step>(capacity), offsets: new Array<number>(capacity) };
}

/**
 * Music that has been read but not yet played. It knows how many events it will give, so a piece
 * that is too big is refused before the first of them is made.
 */
export class Passage {
  size = 0;
  weight = 0;
  depth = 0;
  // In blocks, as growing one array of millions takes longer than reading the text.
  private readonly blocks: Block[] = [];

  constructor(readonly source: Source) {}

  stepAt(index: number): Step | undefined {
    return this.blocks[index >> BLOCK_BITS]?.steps[index & IN_BLOCK];
  }

  /** The offset in the source from which the spans of a step count. */
  offsetAt(index: number): number {
    return this.blocks[index >> BLOCK_BITS]?.offsets[index & IN_BLOCK] ?? 0;
  }

  *entries(): Generator<[step: Step, offset: number, index: number]> {
    for (let index = 0; index < this.size; index++) yield [this.stepAt(index) as Step, this.offsetAt(index), index];
  }

  add(step: Step, offset: number, weight: number): void {
    const at = this.size++ & IN_BLOCK;
    if (at === 0) this.blocks.push(newBlock(this.blocks.length === 0 ? 0 : IN_BLOCK + 1));
    const block = this.blocks[this.blocks.length - 1] as Block;
    block.steps[at] = step;
    block.offsets[at] = offset;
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
