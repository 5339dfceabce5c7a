import { ifReadable } from '../diagnostics/caught.js';
import type { Span } from '../diagnostics/diagnostic.js';
import { LIMITS, tooManyEvents } from '../diagnostics/limits.js';
import { quoted } from '../diagnostics/text.js';
import { WordError } from '../diagnostics/word-error.js';
import { isDigit } from '../lexer/characters.js';
import type { Vocabulary } from '../lexer/vocabulary.js';
import { resolveChordTones } from '../notes/broken-chord.js';
import { Carry } from '../notes/carry.js';
import { Chord } from '../notes/chord.js';
import { copyOf, type NoteData, type Placement, type Voicing } from '../notes/note-data.js';
import { Note } from '../notes/note.js';
import { arpeggio, trill, trillSize } from '../notes/ornaments.js';
import { ATTACK, checkRange, DECAY, doubledVelocity, resolveNote, resolveVelocities } from '../notes/resolve.js';
import { resolveVoicing, tonesOf } from '../notes/voicing.js';
import { isPlain } from '../score/draft.js';
import { abridgedNote, rewritten } from '../syntax/append.js';
import { parseNote } from '../syntax/parse-word.js';
import {
  type ChordToneSyntax,
  type Suffixes,
  NO_MODIFIERS,
  NO_TIMING,
  type NoteSyntax,
  type SplicedNote,
  type StatementOf,
  type Timing,
} from '../syntax/tree.js';
import { NO_MARKS } from '../theory/marks.js';
import { recent, remembering } from '../theory/remembering.js';
import type { Block, FixedNote } from './block.js';
import type { ParseState } from './parse-state.js';

type PlainStep = FixedNote | StatementOf<'bar'>;

/** Sends notes, chords and ornaments to the listeners. */
export class NoteEmitter {
  /** The placement of a note that could not be played, which the next note of its word takes over. */
  private pendingPlacement: Placement | undefined;
  private played = 0;
  private scopeVersion = {};
  private readonly carry = new Carry();
  private readonly splicedNotes = remembering((vocabulary: Vocabulary) =>
    recent((text) => {
      const note = parseNote(text, vocabulary);
      return note && abridgedNote(note);
    }),
  );
  /** By the index of a step in the user's text. */
  private readonly plainSteps: (PlainStep | undefined)[] = [];

  constructor(private readonly state: ParseState) {}

  playNote(syntax: NoteSyntax): void {
    const { scope } = this.state;
    const note = this.resolve(syntax);
    const voicing = resolveVoicing(syntax.modifiers, note, scope);
    if (voicing === undefined) this.send(note);
    else this.sendChord(note, voicing);
  }

  playFixed(step: FixedNote): void {
    const meaning = step.scopeVersion === this.scopeVersion ? step.meaning : this.learn(step);
    if (meaning === undefined) return this.playNote(step.syntax);
    if (meaning.placement === 'first') this.pendingPlacement = 'first';
    if (step.attackAt + step.decayAt > 0) resolveVelocities(meaning, step.syntax.timing, this.state.scope);
    this.send(copyOf(meaning));
  }

  /**
   * Puts the plain notes and bar lines from `from` on straight into the draft, if there is one, with no object for each.
   * @returns the index of the first step that is left to the caller, as is any that has a fault
   */
  playRun(block: Block, from: number): number {
    const { draft, hasUnsentKey, verses } = this.state;
    if (draft === undefined || hasUnsentKey || !verses.isEmpty || this.pendingPlacement !== undefined) return from;
    const { plainSteps, scopeVersion } = this;
    const { text } = block.source;
    let index = from;
    for (; index < block.size; index++) {
      const step = plainSteps[block.stepIndexAt(index)];
      if (step?.kind === 'bar') {
        draft.addBarLine(step.style, block.offsetAt(index) + step.start, step.end - step.start);
        continue;
      }
      const note = step?.scopeVersion === scopeVersion ? step.meaning : undefined;
      if (step === undefined || note === undefined) break;
      const offset = block.offsetAt(index);
      if (step.attackAt > 0 && (note.attack = velocityAt(text, offset + step.attackAt)) > ATTACK.most) break;
      if (step.decayAt > 0 && (note.decay = velocityAt(text, offset + step.decayAt)) > DECAY.most) break;
      note.start = offset + step.start;
      note.end = offset + step.end;
      if (!draft.addPlainNote(note)) break;
      this.played++;
    }
    return index;
  }

  /** Has `playRun` take a step that has just been played, if it is plain. */
  expectAgain(step: PlainStep, stepIndex: number): void {
    while (this.plainSteps.length <= stepIndex) this.plainSteps.push(undefined);
    const isTaken = step.kind === 'bar' ? step.value === undefined : step.meaning && isPlain(step.meaning);
    this.plainSteps[stepIndex] = isTaken ? step : undefined;
  }

  /** Works out what a note means here, and keeps that if it holds for each use. */
  private learn(step: FixedNote): NoteData | undefined {
    const { syntax } = step;
    const { scope } = this.state;
    const { timing } = syntax;
    const standsAlone =
      syntax.modifiers.chord === undefined &&
      !scope.dialect.carriesWithinWord &&
      !timing.isOutOfOrder &&
      doubledVelocity(timing) === undefined;
    step.meaning = standsAlone ? this.resolve(syntax) : undefined;
    if (step.meaning !== undefined) checkRange(step.meaning, scope);
    step.scopeVersion = this.scopeVersion;
    return step.meaning;
  }

  /** For when the meaning of notes may have changed. */
  forgetMeanings(): void {
    this.scopeVersion = {};
  }

  /** For lenient parsing: as in JFugue, `A51` is A5, and the rest of the word is skipped. */
  playUpToOctave(syntax: NoteSyntax, { start }: Span): void {
    const octave = { start, end: start + 1, name: undefined };
    if (this.state.scope.numbers.textOf({ start, end: start + 2 }) === '10') octave.end++;
    const { alteration } = syntax.modifiers;
    const modifiers = { ...NO_MODIFIERS, alteration, octave };
    ifReadable(() => this.playNote(rewritten(syntax, modifiers, NO_TIMING, syntax.join, NO_MARKS)));
  }

  playSpliced(spliced: SplicedNote, vocabulary: Vocabulary): void {
    const { numbers } = this.state.scope;
    const text = numbers.once(spliced, () => this.splicedText(spliced));
    const note = this.splicedNotes(vocabulary)(text);
    if (note === undefined)
      throw new WordError(`with the bracket's suffix this is ${quoted(text)}, which cannot be read`);
    [numbers.text, numbers.offset] = [text, 0];
    try {
      this.playNote(rewritten(note, note.modifiers, note.timing, spliced.join, spliced.marks));
    } catch (error) {
      // Its span would be a place in `text`, which the user never wrote.
      throw error instanceof WordError && error.span
        ? new WordError(`in ${quoted(text)}, ${error.message}`, error.hint)
        : error;
    }
  }

  private splicedText(spliced: SplicedNote): string {
    const { numbers } = this.state.scope;
    let text = numbers.textOf(spliced).replace(/:[^\d[].*/, '');
    for (let suffixes: Suffixes | undefined = spliced.suffixes; suffixes; suffixes = suffixes.outer)
      text += numbers.textOf(suffixes.span);
    return text;
  }

  playChordTone(syntax: ChordToneSyntax): void {
    this.begin(syntax.join, syntax.timing);
    const tones = resolveChordTones(syntax, this.state.scope);

    for (const tone of tones) this.send(tone);
  }

  playOrnament({ name, notes }: StatementOf<'noteCall'>): void {
    if (notes.length === 0)
      throw new WordError('there are no notes between these brackets', 'write :TRILL(Cq) or :AR(Cmajw)');
    for (const syntax of notes) {
      if (syntax.kind !== 'note')
        throw new WordError('only notes and chords can stand in an ornament', undefined, syntax);
      const note = this.resolve(syntax);
      const voicing = resolveVoicing(syntax.modifiers, note, this.state.scope);
      // The reader counts a trill too, but not one whose length comes from a default.
      if (name === 'TRILL' && this.played + trillSize(note.length) > LIMITS.events) throw tooManyEvents();
      for (const step of name === 'TRILL' ? trill(note, voicing) : arpeggio(note, voicing)) this.send(step);
    }
  }

  send(note: NoteData): void {
    checkRange(note, this.state.scope);
    this.state.listener.onNoteParsed(this.placed(note));
  }

  private sendChord(root: NoteData, voicing: Voicing): void {
    for (const tone of tonesOf(root, voicing)) checkRange(tone, this.state.scope);
    this.state.listener.onChordParsed(new Chord(this.placed(root), voicing));
  }

  private resolve(syntax: NoteSyntax): NoteData {
    this.begin(syntax.join, syntax.timing);
    const { scope } = this.state;
    const note = scope.dialect.carriesWithinWord ? this.carry.resolve(syntax, scope) : resolveNote(syntax, scope);
    this.state.mistakes.seeNote(syntax, note, scope);
    return note;
  }

  private begin(placement: Placement, timing: Timing): void {
    if (placement === 'first') this.pendingPlacement = placement;
    this.state.mistakes.seeTiming(timing, this.state.scope);
  }

  private placed(note: NoteData): Note {
    if (this.state.hasUnsentKey) this.state.sendKey();
    note.placement = this.pendingPlacement ?? note.placement;
    this.pendingPlacement = undefined;
    this.played++;
    if (!this.state.verses.isEmpty) this.state.verses.sing(note, this.state.layerId, this.state.listener);
    note.start = this.state.start;
    note.end = this.state.end;
    return Note.of(note);
  }
}

/** The digits from `start` on. A word that has any other number there has no meaning to keep. */
function velocityAt(text: string, start: number): number {
  let velocity = 0;
  for (let at = start; at < text.length && isDigit(text.charCodeAt(at)); at++)
    velocity = 10 * velocity + text.charCodeAt(at) - 48;
  return velocity;
}
