import { engravePdf } from '../devices/lilypond.js';
import { loadVerovio } from '../devices/verovio.js';
import { engraveSvg } from '../writers/svg.js';
import type { Chunks } from '../io/write.js';
import { layOut } from '../notation/layout.js';
import type { Score } from '../score/score.js';
import { lilyPondPieces, toLilyPond } from '../writers/lilypond/document.js';
import { musicXmlPieces, toMusicXml } from '../writers/musicxml/document.js';
import { interruptible } from './interruption.js';

export function musicxml(score: Score): Chunks {
  return musicXmlPieces(layOut(score));
}

export async function mxl(score: Score): Promise<Chunks> {
  return [(await import('../writers/musicxml/mxl.js')).toMxl(toMusicXml(score))];
}

export function lilypond(score: Score): Chunks {
  return lilyPondPieces(layOut(score));
}

export async function svg(score: Score): Promise<Chunks> {
  return [engraveSvg(await loadVerovio(), toMusicXml(score))];
}

export async function pdf(score: Score): Promise<Chunks> {
  return [await interruptible((signal) => engravePdf(toLilyPond(score), signal))];
}
