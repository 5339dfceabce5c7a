import { engravePdf, hasLilyPond } from '../formats/lilypond/node/engrave.js';
import { lilyPondPieces, toLilyPond } from '../formats/lilypond/writer/document.js';
import { musicXmlPieces, toMusicXml } from '../formats/musicxml/writer/document.js';
import { loadOptional, resolveOptional } from '../formats/node/optional.js';
import type { Chunks } from '../formats/node/write.js';
import type { PdfTools } from '../formats/pdf/writer.js';
import type { Pages } from '../formats/svg/pages.js';
import { layOut, type SheetOptions } from '../score/layout/layout.js';
import type { Score } from '../score/score.js';
import { showingActivity } from './activity.js';

import { interruptible } from './interruption.js';
import { progressBar } from './status-line.js';
import { sayWarning } from './terminal.js';
import { tuneForVerovio } from './v8-flags.js';

const optionsOf = ({ paper, unfold, part }: SheetFlags): SheetOptions => ({
  paper,
  unfold,
  part,
  onWarning: sayWarning,
});

export function musicxml(score: Score, flags: SheetFlags): Chunks {
  return musicXmlPieces(layOut(score, optionsOf(flags)));
}

export async function mxl(score: Score, flags: SheetFlags): Promise<Chunks> {
  return [(await import('../formats/musicxml/writer/mxl.js')).toMxl(toMusicXml(score, optionsOf(flags)))];
}

export function lilypond(score: Score, flags: SheetFlags): Chunks {
  return lilyPondPieces(layOut(score, optionsOf(flags)));
}

export async function svg(score: Score, flags: SheetFlags): Promise<Chunks> {
  const { svgPieces, svgWarnings } = await import('../formats/svg/document.js');
  return throughVerovio(score, flags, 'SVG', svgPieces, svgWarnings);
}

export async function pdf(score: Score, flags: SheetFlags): Promise<Chunks> {
  const engraver = flags.engraver ?? ((await hasLilyPond()) ? 'lilypond' : 'verovio');
  if (engraver === 'lilypond') return throughLilyPond(score, flags);
  resolveOptional('pdfkit', 'PDF without LilyPond');
  const { pdfPieces, pdfWarnings } = await import('../formats/pdf/writer.js');
  const { fontPath } = await import('../formats/svg/node/verovio.js');
  const write = (pages: Pages): Promise<Uint8Array[]> =>
    pdfPieces(pages, { PdfDocument: loadOptional('pdfkit', 'PDF') as PdfTools['PdfDocument'], fontOf: fontPath });
  return throughVerovio(score, flags, 'PDF without LilyPond', write, pdfWarnings);
}

async function throughLilyPond(score: Score, flags: SheetFlags): Promise<Chunks> {
  const { pdf, warnings } = await showingActivity((report) => {
    report('Laying out the music');
    return interruptible((signal) => engravePdf(toLilyPond(score, optionsOf(flags)), signal, report));
  });
  warnings.forEach(sayWarning);
  return [pdf];
}

async function throughVerovio(
  score: Score,
  flags: SheetFlags,
  purpose: string,
  write: (pages: Pages) => Chunks | Promise<Chunks>,
  warningsOf: (pages: Pages) => string[],
): Promise<Chunks> {
  const { loadEngraver } = await import('../formats/svg/node/verovio.js');
  const { engravePages } = await import('../formats/svg/pages.js');
  await tuneForVerovio();
  const { chunks, warnings } = await showingActivity(async (report) => {
    report('Laying out the music');
    const pages = engravePages(await loadEngraver(purpose), score, optionsOf(flags), (page, count) =>
      report(`Drawing page ${page} of ${count} ${progressBar(page / count, 30)}`),
    );
    return { chunks: await write(pages), warnings: warningsOf(pages) };
  });
  warnings.forEach(sayWarning);
  return chunks;
}

export interface SheetFlags extends Omit<SheetOptions, 'quantize'> {
  readonly engraver?: 'lilypond' | 'verovio';
}
