import type { Engraving, Picture } from './engraver/engraving.js';

/** What a song's HTML file holds, besides its script. Bytes are in base 64. */
export interface StandaloneData {
  readonly midi: string;
  readonly engraving: Engraving;
  /** By the `musicXml` of each fragment, which is here only its number. */
  readonly pictures: readonly Picture[];
  readonly assets: Readonly<Record<string, string>>;
}
