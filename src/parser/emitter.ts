import type { Span } from '../diagnostics/diagnostic.js';
import type { Report } from '../diagnostics/report.js';
import { didYouMean, nearest } from '../diagnostics/suggest.js';
import { quoted } from '../diagnostics/text.js';
import { WordError } from '../diagnostics/word-error.js';
import { FUNCTION_NAMES, PROSE_FUNCTIONS } from '../lexer/functions.js';
import { ParserListenerAdapter } from '../listeners/adapter.js';
import { sendMarker } from '../listeners/feed.js';
import { dialectNamed } from '../notes/dialects.js';
import { nearestMark } from '../syntax/explain-marks.js';
import { textOf } from '../syntax/images.js';
import { parseWord } from '../syntax/parse-word.js';
import type { StatementOf } from '../syntax/tree.js';
import { fifthsForSemitones } from '../theory/pitch.js';
import { joinSymbol, NO_CHORD, splitSymbol } from '../theory/symbol-parts.js';
import type { Block, Deferred, Repeat, Source, Step } from './block.js';
import { changeSpeed, setRaga } from './carnatic.js';
import type { Extensions } from './extensions.js';
import { NoteEmitter } from './note-emitter.js';
import type { ParseState } from './parse-state.js';
import { applySetting, sendBarLine, setKey, setMeter, setSignedMeter } from './settings.js';
import { callWithValues } from './value-functions.js';
import type { VersePlaces } from './verses.js';

/** What can be right or wrong only where it is played. */
const NEEDS_ITS_PLACE = new Set<Step['kind']>(['inclusion', 'atMarker', 'faster', 'slower']);

/** What does not itself change the meaning of the notes after it. */
const KEEPS_MEANINGS = new Set<Step['kind']>([
  'bar',
  'mark',
  'lyric',
  'comma',
  'chordTone',
  'spliced',
  'deferred',
  'layer',
  'instrument',
  'tempo',
  'at',
]);

/** The second of the parser's two passes: plays blocks to the listeners, and reports what cannot be played. */
export class Emitter {
  private readonly notes: NoteEmitter;
  private readonly bookmarks = new Set<string>();
  /** While text that the user did not write is played, the user's word that it stands for. */
  private origin: Span | undefined;

  constructor(
    private readonly source: Source,
    private readonly state: ParseState,
    private readonly extensions: Extensions,
    private readonly report: Report,
  ) {
    this.notes = new NoteEmitter(state);
  }

  play(block: Block): void {
    const { origin, state } = this;
    const { source, size } = block;
    this.origin = source === this.source ? undefined : { start: state.start, end: state.end };
    const hasRuns = source === this.source && state.draft !== undefined;
    for (let index = 0; index < size; index++) {
      if (hasRuns) index = this.notes.playRun(block, index);
      const step = block.stepAt(index);
      if (step === undefined) break;
      this.attempt(step, source.text, block.offsetAt(index));
      const played = step.kind === 'copy' ? step.step : step;
      if (hasRuns && (played.kind === 'fixedNote' || played.kind === 'bar'))
        this.notes.expectAgain(played, block.stepIndexAt(index));
    }
    this.origin = origin;
  }

  /** Finds the faults of a phrase that the music never plays. Listeners hear nothing from here on. */
  proofread(block: Block): void {
    if (block.source !== this.source) return;
    this.state.listener = new ParserListenerAdapter();
    this.state.draft = undefined;
    this.state.transpose(0);
    this.notes.forgetMeanings();
    for (const [step, offset] of block.entries()) {
      if (step.kind === 'repeat') this.proofread(step.body);
      else if (!NEEDS_ITS_PLACE.has(step.kind)) this.attempt(step, this.source.text, offset);
    }
  }

  /** @param readAt the offset from which the step's numbers are read */
  private attempt(step: Step, text: string, offset: number, readAt = offset): void {
    if (step.kind === 'copy') return this.attempt(step.step, text, offset, step.firstOffset);
    const { state, origin } = this;
    const { numbers } = state.scope;
    numbers.text = text;
    numbers.offset = readAt;
    state.start = origin === undefined ? offset + step.start : origin.start;
    state.end = origin === undefined ? offset + step.end : origin.end;
    try {
      if (step.kind === 'fixedNote') this.notes.playFixed(step);
      else if (step.kind === 'note') this.notes.playNote(step);
      else this.emitStep(step, text, offset);
    } catch (error) {
      if (!(error instanceof WordError)) throw error;
      const { start, end } = error.span ?? step;
      const from = start >= step.start && end <= step.end ? offset : readAt;
      this.report.wordError(error, origin ?? { start: from + start, end: from + end });
      const note = step.kind === 'fixedNote' ? step.syntax : step;
      const octave = note.kind === 'note' ? note.modifiers.octave : undefined;
      if (note.kind === 'note' && octave !== undefined && octave === error.span && octave.name === undefined)
        this.notes.playUpToOctave(note, octave);
    }
  }

  private emitStep(step: Exclude<Step, { kind: 'note' | 'fixedNote' | 'copy' }>, text: string, offset: number): void {
    const { state } = this;
    const { listener } = state;
    if (step.kind !== 'voice' && !KEEPS_MEANINGS.has(step.kind)) this.notes.forgetMeanings();
    switch (step.kind) {
      case 'chordTone':
        return this.notes.playChordTone(step);
      case 'spliced':
        return this.notes.playSpliced(step, this.extensions.wordsIn(state.scope.dialect.syntax).vocabulary);
      case 'noteCall':
        return this.notes.playOrnament(step);
      case 'bar':
        return sendBarLine(step, state);
      case 'voice': {
        const { sharps, transposition } = state.scope;
        applySetting(step, state);
        if (sharps !== state.scope.sharps || transposition !== state.scope.transposition) this.notes.forgetMeanings();
        return;
      }
      case 'layer':
      case 'instrument':
      case 'tempo':
      case 'at':
        return applySetting(step, state);
      case 'key':
        return setKey(step, state);
      case 'raga':
        return setRaga(step, state);
      case 'faster':
      case 'slower':
        return changeSpeed(step.kind === 'faster' ? 1 : -1, state);
      case 'meter':
        return setMeter(step, state);
      case 'signedMeter':
        return setSignedMeter(step, state);
      case 'mark':
        // Other parsers share the step's own.
        return listener.onMarkParsed?.({ ...step.mark });
      case 'lyric':
        return listener.onLyricParsed(step.text);
      case 'marker':
        return this.mark(step.text);
      case 'atMarker':
        return this.jumpTo(step.text);
      case 'valueCall':
        return callWithValues(step, state);
      case 'textCall':
        return this.callWithText(step);
      case 'announcement':
        return listener.onFunctionParsed(step.name, step.text);
      case 'define':
        return state.scope.numbers.define(step.name, step.value, step.negative);
      case 'comma':
        return state.warn('this comma is skipped', { hint: 'words are separated by spaces' });
      case 'inclusion':
        return this.play(step.block);
      case 'repeat':
        return this.playRepeat(step);
      case 'deferred':
        return this.playDeferred(step, text, offset);
      case 'replacement':
        throw unregistered(step, this.extensions.replacements.keys());
      case 'instruction':
        throw unregistered(step, this.extensions.instructions.keys());
      case 'phraseStart':
      case 'phraseEnd':
      case 'phrase':
        throw new Error(`the reader left a ${step.kind} unbound`);
    }
  }

  private playRepeat({ passes: count, body, endingOf, hasEndings }: Repeat): void {
    const { state } = this;
    const { verses } = state;
    const [start, versesAtStart, outerPass] = [state.passStart(), verses.places(), verses.pass];
    // Verses run through the endings in the order that those are written.
    const versesAt = new Map<Block, VersePlaces>();
    let versesAfterEndings: VersePlaces;
    for (let number = 1; number <= count; number++) {
      if (state.returnTo(start)) this.notes.forgetMeanings();
      if (number > 1) verses.returnTo(versesAtStart);
      verses.pass = outerPass || number;
      state.listener.onPassStarted({ number, count, part: hasEndings ? 'withEndings' : 'plain' });
      this.play(body);
      const ending = endingOf(number);
      if (ending !== undefined) {
        const isNew = !versesAt.has(ending);
        if (isNew) versesAt.set(ending, versesAfterEndings ?? verses.places());
        verses.returnTo(versesAt.get(ending));
        state.listener.onPassStarted({ number, count, part: 'ending' });
        this.play(ending);
        state.listener.onPassEnded();
        if (isNew) versesAfterEndings = verses.places();
      }
      state.listener.onPassEnded();
    }
    if (versesAfterEndings !== undefined) verses.returnTo(versesAfterEndings);
    verses.pass = outerPass;
    verses.lastEndingPass = hasEndings ? count : 0;
  }

  private playDeferred({ end, vocabulary }: Deferred, text: string, start: number): void {
    const image = text.slice(start, start + end);
    if (vocabulary === undefined) return this.state.listener.onLyricParsed(textOf({ image }, 1));
    const word = parseWord(image, vocabulary);
    for (const statement of word.readable ? word.statements : []) this.attempt(statement, text, start);
  }

  private mark(name: string): void {
    this.bookmarks.add(name);
    sendMarker(this.state.listener, name);
  }

  private jumpTo(name: string): void {
    if (!this.bookmarks.has(name)) {
      const near = nearest(name, this.bookmarks);
      throw new WordError(
        `unknown marker ${quoted(name)}`,
        didYouMean(near && `#${near}`) ?? 'a marker must come before the jump to it',
      );
    }
    this.state.listener.onTrackBeatTimeBookmarkRequested(name);
  }

  private callWithText({ name, text }: StatementOf<'textCall'>): void {
    const id = name.toUpperCase();
    if (PROSE_FUNCTIONS.includes(id)) this.state.listener.onFunctionParsed(id, text.trim());
    else if (id === 'CHORD')
      this.state.listener.onFunctionParsed(id, chordSymbol(text.trim(), this.state.scope.transposition));
    else if (id === 'VERSE') this.state.verses.add(text, this.state.layerId, this.state);
    else if (id === 'DIALECT') {
      this.state.scope.dialect = dialectNamed(text);
      this.state.mistakes.knowsDialect = true;
    } else throw unknownFunction(name, this.extensions.functions.keys());
  }
}

function chordSymbol(text: string, semitones: number): string {
  const [parts, fifths] = [splitSymbol(text), fifthsForSemitones(semitones)];
  if (text === NO_CHORD || (parts !== undefined && fifths === 0)) return text;
  if (parts !== undefined) return joinSymbol({ ...parts, root: parts.root + fifths, bass: parts.bass + fifths });
  throw new WordError(`${quoted(text)} is not a chord symbol`, 'write one such as :CHORD(Gm7b5), or :CHORD(N.C.)');
}

function unknownFunction(name: string, userFunctions: Iterable<string>): WordError {
  const near = nearest(name, userFunctions, FUNCTION_NAMES.keys()) ?? nearestMark(name, false)?.name;
  return new WordError(`unknown function ${quoted(name)}`, didYouMean(near && `:${near}`));
}

function unregistered({ kind, name }: StatementOf<'replacement' | 'instruction'>, known: Iterable<string>): WordError {
  const near = nearest(name, known);
  const method = kind === 'replacement' ? 'setReplacementMap' : 'addInstruction';
  const hint =
    near?.toUpperCase() === name.toUpperCase() ? 'the replacement map has run out of iterations' : didYouMean(near);
  return new WordError(`unknown ${kind} ${quoted(name)}`, hint ?? `a program registers it with parser.${method}()`);
}
