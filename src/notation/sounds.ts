import type { EventTable } from '../score/event-table.js';
import { isPlayedByFoot } from './drum-kit.js';
import { type Pitches, spell } from './pitches.js';
import type { Key, Pitch, Syllable } from './sheet.js';
import { manageable, SHORTEST } from './values.js';

/** Notes of one layer that start and end together, and so can share a stem. */
export interface Sound {
  readonly start: number;
  readonly end: number;
  readonly layer: number;
  /** Lowest first. */
  readonly pitches: Pitch[];
  attack: number;
  lyrics: Syllable[] | undefined;
}

export function lowestOf({ pitches }: Sound): number {
  return pitches[0]?.value ?? 0;
}

export function highestOf({ pitches }: Sound): number {
  return pitches[pitches.length - 1]?.value ?? 0;
}

interface Speller {
  readonly pitches: Pitches;
  readonly keyAt: (time: number) => Key;
}

/**
 * Gathers a voice's notes into sounds, in order of time and then from the top down.
 * A drummer's layers are hands and feet, however the text has them.
 * @param rows in order of time
 */
export function soundsOf(table: EventTable, rows: Uint32Array, isDrums: boolean, { pitches, keyAt }: Speller): Sound[] {
  const sounds: Sound[] = [];
  let firstAtOnce = 0;
  for (const row of rows) {
    const value = table.a[row] ?? 0;
    const start = manageable(table.timeAt(row));
    const exactEnd = manageable(table.endAt(row));
    const end = exactEnd > start ? exactEnd : start + SHORTEST / 1000;
    const layer = isDrums ? Number(isPlayedByFoot(value)) : table.layerAt(row);
    if (sounds[firstAtOnce]?.start !== start) firstAtOnce = sounds.length;
    let at = firstAtOnce;
    while (at < sounds.length && (sounds[at]?.end !== end || sounds[at]?.layer !== layer)) at++;
    const sound = (sounds[at] ??= { start, end, layer, pitches: [], attack: 0, lyrics: undefined });
    sound.attack = Math.max(sound.attack, table.b[row] ?? 0);
    addPitch(sound.pitches, pitches.get(value, spell(value, table.spelling[row] ?? 0, keyAt(start))));
  }
  return sounds.sort((a, b) => a.start - b.start || highestOf(b) - highestOf(a));
}

function addPitch(pitches: Pitch[], pitch: Pitch): void {
  let at = pitches.length;
  while (at > 0 && (pitches[at - 1]?.value ?? 0) > pitch.value) at--;
  if (pitches[at - 1]?.value === pitch.value) return;
  if (at === pitches.length) pitches.push(pitch);
  else pitches.splice(at, 0, pitch);
}

/** Deals sounds out to lines in which none overlap. Each goes to the free line of its layer that it continues best. */
export function linesOf(sounds: readonly Sound[]): Sound[][] {
  const lines: Sound[][] = [];
  for (const sound of sounds) {
    let best: Sound[] | undefined;
    let leastCost = Infinity;
    for (const line of lines) {
      const last = line[line.length - 1] as Sound;
      if (last.end > sound.start || last.layer !== sound.layer) continue;
      const cost =
        Math.abs(highestOf(last) - highestOf(sound)) +
        (last.end === sound.start ? 0 : GAP_COST) +
        (last.end - last.start === sound.end - sound.start ? 0 : RHYTHM_COST);
      if (cost < leastCost) [best, leastCost] = [line, cost];
    }
    if (best === undefined) lines.push([sound]);
    else best.push(sound);
  }
  return lines;
}

/** A rest between two notes, and a change of length, weigh as much as leaps of so many semitones. */
const [GAP_COST, RHYTHM_COST] = [12, 8];
