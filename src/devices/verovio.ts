import { JjzError } from '../diagnostics/diagnostic.js';
import { loadOptional } from './optional.js';

interface Toolkit {
  setOptions(options: object): void;
  loadData(data: string): number | boolean;
  getPageCount(): number;
  renderToSVG(page: number): string;
}

interface Verovio {
  readonly module: { calledRun?: boolean; onRuntimeInitialized?: () => void };
  readonly toolkit: new () => Toolkit;
  readonly LOG_OFF: number;
  enableLog(level: number): void;
}

/** A4, in tenths of a millimetre. */
const [PAGE_WIDTH, PAGE_HEIGHT] = [2100, 2970];
const PAGE_GAP = 30;
const SCALE = 0.5;
/** Verovio sets a title no larger than a composer's name. */
const TITLE_STYLE =
  '<style>svg.page:first-of-type .pgHead [text-anchor="middle"] tspan { font-size: 640px; font-weight: bold }</style>';

/** Verovio draws these all the same, after a chord symbol that says them already. */
const HIDDEN_DEGREE = /<degree print-object="no">.*?<\/degree>/g;

/** Verovio draws the first part's changes of key on every staff, though drums have none. Each staff has one clef. */
function drumStyle(musicXml: string): string {
  const staff = musicXml.match(/(?<=<sign>)\w+/g)?.indexOf('percussion') ?? -1;
  return staff < 0 ? '' : `<style>.staff[data-n="${staff + 1}"] .keySig { display: none }</style>`;
}

/** Engraves MusicXML as one SVG picture, with its pages one under another. */
export async function engraveSvg(musicXml: string): Promise<string> {
  // It is under the LGPL, so it is loaded and never bundled.
  const verovio = loadOptional('verovio', 'SVG') as Verovio;
  if (!verovio.module.calledRun) await new Promise<void>((ready) => (verovio.module.onRuntimeInitialized = ready));
  verovio.enableLog(verovio.LOG_OFF);
  const toolkit = new verovio.toolkit();
  toolkit.setOptions({
    inputFrom: 'xml',
    pageWidth: PAGE_WIDTH,
    pageHeight: PAGE_HEIGHT,
    pageMarginLeft: 100,
    pageMarginRight: 100,
    pageMarginTop: 120,
    pageMarginBottom: 100,
    unit: 7.5,
    spacingSystem: 10,
    breaksNoWidow: true,
    footer: 'none',
    svgViewBox: true,
    svgAdditionalAttribute: ['staff@n'],
    xmlIdChecksum: true,
  });
  if (!toolkit.loadData(musicXml.replace(HIDDEN_DEGREE, '')))
    throw new JjzError('Verovio cannot engrave this music: try MusicXML or PDF');
  const pages = Array.from({ length: toolkit.getPageCount() }, (_, index) => {
    const box = `y="${index * (PAGE_HEIGHT + PAGE_GAP)}" width="${PAGE_WIDTH}" height="${PAGE_HEIGHT}"`;
    return `<rect ${box} fill="white"/>\n${toolkit.renderToSVG(index + 1).replace('<svg ', `<svg class="page" ${box} `)}`;
  });
  const height = pages.length * (PAGE_HEIGHT + PAGE_GAP) - PAGE_GAP;
  const size = `width="${PAGE_WIDTH * SCALE}" height="${height * SCALE}" viewBox="0 0 ${PAGE_WIDTH} ${height}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n<svg xmlns="http://www.w3.org/2000/svg" ${size}>\n${TITLE_STYLE}${drumStyle(musicXml)}\n${pages.join('')}</svg>\n`;
}
