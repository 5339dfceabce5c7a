import type { Span } from '../diagnostics/diagnostic.js';
import { isDigit } from '../lexer/characters.js';
import type { Vocabulary } from '../lexer/vocabulary.js';
import { parseWord, type ReadWord, type UnreadWord } from './parse-word.js';
import type { Join, NoteSyntax } from './tree.js';

export interface Word {
  readonly parsed: ReadWord | UnreadWord;
  /** If the word is one note and no more, that note under each join. */
  readonly note: Readonly<Record<Join, NoteSyntax>> | undefined;
}

const FIRST_CODE = 32;
const ANY_DIGIT = 127 - FIRST_CODE;
const EDGES = ANY_DIGIT + 1;
const MOST_NODES = 2 ** 16;
const LONGEST_WORD = 64;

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
    const { edges } = this;
    let node = 0;
    for (let at = start; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code < FIRST_CODE || code >= 127) return this.parse(text.slice(start, end));
      const row = node * EDGES;
      node = edges[row + code - FIRST_CODE] ?? 0;
      if (node === 0 && isDigit(code)) node = edges[row + ANY_DIGIT] ?? 0;
      if (node === 0) break;
    }
    return this.words[node] ?? this.parse(text.slice(start, end));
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
    if (text.length > LONGEST_WORD || this.words.length + text.length >= MOST_NODES || /[^ -~]/.test(text)) return;
    let node = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      const exact = node * EDGES + code - FIRST_CODE;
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

function loneNote(text: string, { statements }: ReadWord): Word['note'] {
  const [note] = statements;
  if (statements.length !== 1 || note?.kind !== 'note' || note.start > 0 || note.end < text.length) return undefined;
  const joined = (join: Join): NoteSyntax => {
    const { start, end, root, marks, timing } = note;
    return { kind: 'note', start, end, join, root, marks, timing };
  };
  return { first: note, harmonic: joined('harmonic'), melodic: joined('melodic') };
}
