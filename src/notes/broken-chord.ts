import { counted } from '../diagnostics/text.js';
import { WordError } from '../diagnostics/word-error.js';
import { rewritten } from '../syntax/append.js';
import type { ChordToneSyntax, Timing } from '../syntax/tree.js';
import { modulo } from '../theory/pitch.js';
import type { NoteData } from './note-data.js';
import { resolveNote } from './resolve.js';
import type { Scope } from './scope.js';
import { resolveVoicing, soundingTogether, stackedOn } from './voicing.js';

const PICKS: Readonly<Record<string, (index: number, isRoot: boolean) => boolean>> = {
  '!': () => true,
  ROOT: (_, isRoot) => isRoot,
  NOTROOT: (_, isRoot) => !isRoot,
  BASS: (index) => index === 0,
  NOTBASS: (index) => index > 0,
};

/** How many notes a `$…` picks from a chord of `size`. */
export function sizeOfPick(pick: string, size: number): number {
  return pick === '!' ? size : pick.startsWith('NOT') ? size - 1 : 1;
}

/** The notes that one `$…` of a broken chord stands for. */
export function resolveChordTones({ chord, pick, timing, join, marks }: ChordToneSyntax, scope: Scope): NoteData[] {
  const root = resolveNote(
    rewritten(chord, chord.modifiers, withFallback(timing, chord.timing), chord.join, marks),
    scope,
  );
  const voicing = resolveVoicing(chord.modifiers, root, scope);
  if (voicing === undefined)
    throw new WordError('only a chord can be broken', 'name the chord, as in Cmaj:$0,$1', chord);
  const stack = stackedOn(root, voicing);
  const [rootTone] = stack;
  const picks = PICKS[pick] ?? ((index) => index === Number(pick));
  const tones = soundingTogether(stack, join).filter((tone, index) => picks(index, tone === rootTone));
  if (tones.length === 0) {
    const size = voicing.intervals.length;
    throw new WordError(`a chord of ${counted(size, 'note')} has no $${pick}`, `its notes are $0 to $${size - 1}`);
  }
  if (chord.root.kind === 'letter' && chord.modifiers.octave === undefined) {
    const lowest = 12 * scope.octave + scope.transposition;
    for (const tone of tones) tone.value = lowest + modulo(tone.value - lowest, 12);
  }
  return soundingTogether(tones, join);
}

/** What is written on the chord itself holds for the tones that say nothing else. */
function withFallback(own: Timing, chord: Timing): Timing {
  return {
    endsTie: own.endsTie,
    startsTie: own.startsTie,
    terms: own.terms.length > 0 ? own.terms : chord.terms,
    tuplet: own.tuplet ?? chord.tuplet,
    attacks: own.attacks.length > 0 ? own.attacks : chord.attacks,
    decays: own.decays.length > 0 ? own.decays : chord.decays,
    isOutOfOrder: false,
    suffixes: undefined,
  };
}
