import type { Beat, Passage, PassageBar, Range, Style } from '../kit.js';

export const PARAMETERS = {
  intensity: { min: 1, max: 5, default: 2 },
  variation: { min: 1, max: 3, default: 1 },
} as const satisfies Style['parameters'];

export const BASS_RANGE: Range = [28, 52];
export const PIANO_RANGE: Range = [50, 79];
export const GUITAR_RANGE: Range = [48, 76];

/** A passage's parameters, with what its intensity adds to a velocity. */
export function feelOf({ parameters: { intensity = 2, variation = 1 } }: Passage): {
  intensity: number;
  variation: number;
  louder: number;
} {
  return { intensity, variation, louder: 7 * (intensity - 2) };
}

/** The one of three that a variation asks for. */
export function byVariation<Item>(passage: Passage, ...items: [Item, Item, Item]): Item {
  return items[feelOf(passage).variation - 1] ?? items[0];
}

/** A grid whose last stroke is held to the end of its bar, and which does not repeat. */
export function held(grid: string, { length }: PassageBar, step = 0.5): string {
  return grid.replaceAll(' ', '').padEnd(Math.ceil(length / step), '-');
}

/** The last bar of the drums: these grids once, and then silence. */
export function lastBeat(beat: Beat, { length }: PassageBar, step = 0.5): Beat {
  return Object.fromEntries(
    Object.entries(beat).map(([drum, grid]) => [drum, grid.replaceAll(' ', '').padEnd(Math.ceil(length / step), '.')]),
  );
}
