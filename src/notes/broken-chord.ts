import { Slip } from '../diagnostics/slip.js';
import { counted } from '../diagnostics/text.js';
import type { ChordToneSyntax, Timing } from '../syntax/tree.js';
import { modulo } from '../theory/pitch.js';
import type { NoteData } from './note-data.js';
import { resolveNote } from './resolve.js';
import type { Scope } from './scope.js';
import { type ChordTone, resolveVoicing, soundingTogether, tonesOf } from './voicing.js';

const PICKS: Readonly<Record<string, (tone: ChordTone, index: number) => boolean>> = {
  '!': () => true,
  ROOT: ({ isRoot }) => isRoot,
  NOTROOT: ({ isRoot }) => !isRoot,
  BASS: (_, index) => index === 0,
  NOTBASS: (_, index) => index > 0,
};

/** The notes that one `$…` of a broken chord stands for. */
export function resolveChordTones({ chord, pick, timing, join }: ChordToneSyntax, scope: Scope): NoteData[] {
  const root = resolveNote({ ...chord, timing: withFallback(timing, chord.timing) }, scope);
  const voicing = resolveVoicing(chord.marks, root, scope);
  if (voicing === undefined) throw new Slip('only a chord can be broken', 'name the chord, as in Cmaj:$0,$1', chord);
  const tones = tonesOf(root, voicing).filter(PICKS[pick] ?? ((_, index) => index === Number(pick)));
  if (tones.length === 0) {
    const size = voicing.intervals.length;
    throw new Slip(`a chord of ${counted(size, 'note')} has no $${pick}`, `its notes are $0 to $${size - 1}`);
  }
  if (chord.root.kind === 'letter' && chord.marks.octave === undefined) {
    const lowest = 12 * scope.octave + scope.transposition;
    for (const tone of tones) tone.value = lowest + modulo(tone.value - lowest, 12);
  }
  return soundingTogether(tones, { placement: join });
}

/** What is written on the chord itself holds for the tones that say nothing else. */
function withFallback(own: Timing, chord: Timing): Timing {
  return {
    ...own,
    terms: own.terms.length > 0 ? own.terms : chord.terms,
    tuplet: own.tuplet ?? chord.tuplet,
    attacks: own.attacks.length > 0 ? own.attacks : chord.attacks,
    decays: own.decays.length > 0 ? own.decays : chord.decays,
  };
}
