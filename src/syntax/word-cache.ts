import type { Span } from '../diagnostics/diagnostic.js';
import { isDigit, isSpace, skip } from '../lexer/characters.js';
import type { Vocabulary } from '../lexer/vocabulary.js';
import { rewritten } from './append.js';
import { parseWord, type ReadWord, type UnreadWord } from './parse-word.js';
import type { Join, NoteSyntax } from './tree.js';

export interface Word {
  readonly parsed: ReadWord | UnreadWord;
  /** If the word is one note and no more, that note under each join. */
  readonly note: Readonly<Record<Join, NoteSyntax>> | undefined;
}

const SPACE_CODE = 32;
const ANY_DIGIT = 127 - SPACE_CODE;
const EDGES = ANY_DIGIT + 1;
const MOST_NODES = 2 ** 16;
const LONGEST_WORD = 64;
/** What is worth giving to the grammar as a note. It alone decides whether it is one. */
const LIKE_A_NOTE = /(?=[a-gmr\d[])(?:[a-z\d#'^%<>./*-]|:\d|\[[\w-]{1,40}\]){1,40}/iy;

/**
 * Remembers what the grammar made of each word, in a trie that is walked without copying the text.
 * The digits of numbers are left open, so `C5qa90` and `C4qa64` share an entry, and music whose
 * words hardly ever recur, as in a recording, still has few different ones.
 */
export class WordCache {
  private edges = new Uint16Array(128 * EDGES);
  private readonly words: (Word | undefined)[] = [undefined];
  /** How many statements the grammar has made for this cache, remembered or not. */
  statementsMade = 0;

  constructor(readonly vocabulary: Vocabulary) {}

  read(text: string, start: number, end: number): Word {
    let node = 0;
    for (let at = start; at < end; at++) {
      node = step(this.edges, node, text.charCodeAt(at));
      if (node === 0) break;
    }
    return this.words[node] ?? this.parse(text.slice(start, end));
  }

  /** The single note from `start` to the next space, `+` or `_`, if that is what stands there. */
  noteAt(text: string, start: number): Word['note'] {
    const { edges } = this;
    let node = 0;
    let code = SPACE_CODE;
    for (let at = start; at < text.length; at++) {
      code = text.charCodeAt(at);
      const next = code > SPACE_CODE ? step(edges, node, code) : 0;
      if (next === 0) break;
      node = next;
      code = SPACE_CODE;
    }
    const word = this.words[node];
    if (word !== undefined && endsNote(code)) return word.note;
    if (this.isFull) return undefined;
    const end = skip(LIKE_A_NOTE, text, start);
    return end > start && (end === text.length || endsNote(text.charCodeAt(end)))
      ? this.read(text, start, end).note
      : undefined;
  }

  private get isFull(): boolean {
    return this.words.length + LONGEST_WORD >= MOST_NODES;
  }

  private parse(text: string): Word {
    const parsed = parseWord(text, this.vocabulary);
    if (!parsed.readable) return { parsed, note: undefined };
    const word = { parsed, note: loneNote(text, parsed) };
    this.statementsMade += parsed.statements.length;
    this.remember(text, parsed.numerals, word);
    return word;
  }

  private remember(text: string, numerals: readonly Span[], word: Word): void {
    if (text.length > LONGEST_WORD || this.isFull || /[^ -~]/.test(text)) return;
    let node = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      const exact = node * EDGES + code - SPACE_CODE;
      const isOpen = isDigit(code) && numerals.some(({ start, end }) => start <= at && at < end);
      // A look-up prefers the exact edge, so where there is one the word must go under it.
      node = this.follow(isOpen && this.edges[exact] === 0 ? node * EDGES + ANY_DIGIT : exact);
    }
    if (node !== 0) this.words[node] = word;
  }

  private follow(edge: number): number {
    if (this.edges[edge] === 0) {
      this.edges[edge] = this.words.push(undefined) - 1;
      if (this.words.length * EDGES > this.edges.length) {
        const grown = new Uint16Array(this.edges.length * 2);
        grown.set(this.edges);
        this.edges = grown;
      }
    }
    return this.edges[edge] ?? 0;
  }
}

/** The node that a character leads to, or 0. */
function step(edges: Uint16Array, node: number, code: number): number {
  if (code < SPACE_CODE || code >= 127) return 0;
  const exact = edges[node * EDGES + code - SPACE_CODE] ?? 0;
  return exact === 0 && isDigit(code) ? (edges[node * EDGES + ANY_DIGIT] ?? 0) : exact;
}

function endsNote(code: number): boolean {
  return isSpace(code) || code === 43 || code === 95;
}

function loneNote(text: string, { statements }: ReadWord): Word['note'] {
  const [note] = statements;
  if (statements.length !== 1 || note?.kind !== 'note' || note.start > 0 || note.end < text.length) return undefined;
  const joined = (join: Join): NoteSyntax => rewritten(note, note.marks, note.timing, join);
  return { first: note, harmonic: joined('harmonic'), melodic: joined('melodic') };
}
