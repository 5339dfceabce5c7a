import { NO_SPELLING } from '../score/event-table.js';
import { inKey } from '../theory/keys.js';
import { alterationOf, modulo, SHARP, type Spelling, writtenOctave } from '../theory/pitch.js';
import type { Item, Key, LineInBar, Pitch } from './sheet.js';

/** A stored spelling, or for a numbered note the one that is closest to its key. */
export function spell(value: number, stored: number, { sharps, minor }: Key): Spelling {
  if (stored !== NO_SPELLING && Math.abs(alterationOf(stored)) <= 2 && writtenOctave(value, stored) >= 0) return stored;
  // In C major from Ab to C#; in A minor, for its raised sixth and seventh, from Bb to D#.
  const flattest = sharps - (minor ? 2 : 4);
  const spelling = flattest + modulo(value * 7 - flattest, 12);
  const isNeedless = Math.abs(alterationOf(spelling)) > 1 || writtenOctave(value, spelling) < 0;
  return isNeedless ? spelling - 12 * Math.sign(spelling) : spelling;
}

/** Makes each pitch once, so that writers can remember their text for it. */
export class Pitches {
  private readonly known = new Map<number, Pitch>();

  get(value: number, spelling: Spelling): Pitch {
    const key = spelling * 128 + value;
    let pitch = this.known.get(key);
    if (pitch === undefined)
      this.known.set(key, (pitch = { value, spelling, octave: writtenOctave(value, spelling) - 1 }));
    return pitch;
  }
}

/** Marks the notes of a staff's bar that need an accidental, after the key and what came before in the bar. */
export function addAccidentals(lines: readonly LineInBar[], keyAt: (time: number) => Key): void {
  const items: readonly Item[] =
    lines.length === 1
      ? (lines[0]?.items ?? [])
      : lines.flatMap((line) => line.items).sort((a, b) => a.start - b.start);
  /** By staff position, the spelling that holds there. */
  const inForce = new Map<number, Spelling>();
  let key: Key | undefined;
  for (const item of items) {
    if (item.endsTie) continue;
    const current = keyAt(item.start);
    if (key !== undefined && current !== key) inForce.clear();
    key = current;
    for (const pitch of item.pitches) {
      const position = SHARP * pitch.octave + modulo(pitch.spelling, SHARP);
      if (pitch.spelling === (inForce.get(position) ?? inKey(pitch.spelling, key.sharps))) continue;
      inForce.set(position, pitch.spelling);
      (item.accidentals ??= []).push(pitch);
    }
  }
}
