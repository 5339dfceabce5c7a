import { ifReadable } from '../../diagnostics/caught.js';
import { upTo } from '../../theory/lists.js';
import { readMeter, type MeterText } from '../beats.js';
import { ChordSymbol } from '../chord-symbol.js';
import { SECTION_WORD } from '../lead-sheet/outline.js';
import { isChordLine } from '../lead-sheet/slots.js';
import type { WrittenSlot } from '../written.js';
import type { Chart, ChartBar } from './chart.js';

// Song sheets have words and chords, but no bars. Each chord is given one bar, unless the sheet draws bar lines.

class LeadSheetBuilder {
  readonly chart: Chart = { sections: [], style: 'pop' };
  private meter: MeterText = '4/4';
  private label: string | undefined;

  /** @returns whether the name is that of a field */
  setField(name: string, value: string): boolean {
    const { chart } = this;
    const number = Number(/\d+/.exec(value)?.[0]);
    if (/^(?:t|title|song)$/.test(name)) chart.title = value;
    else if (/^(?:artist|composer|by|st|subtitle)$/.test(name))
      chart.composer = name.startsWith('s') ? (chart.composer ?? value) : value;
    else if (name === 'key') chart.key ??= value;
    else if (name === 'capo') chart.capo = number <= 12 ? number : undefined;
    else if (/^(?:tempo|bpm)$/.test(name)) chart.tempo ??= number >= 20 && number <= 400 ? number : undefined;
    else if (!/^(?:time|meter)$/.test(name)) return false;
    else if (readMeter(value) !== undefined) this.meter = value as MeterText;
    return true;
  }

  /** The next chords start a section. One that gets none plays the earlier one of its name. */
  open(label: string): void {
    this.close();
    this.label = label;
  }

  close(): void {
    const { sections } = this.chart;
    const kind = (name = ''): string => name.replace(/ ?\d+$/, '').toLowerCase();
    const earlier = sections.findLast(({ label, bars }) => bars.length > 0 && kind(label) === kind(this.label));
    if (this.label !== undefined && earlier !== undefined) sections.push({ label: earlier.label, bars: [] });
    this.label = undefined;
  }

  addLine(chords: string, lyrics: string): void {
    const times = Number(/\(?x ?(\d)\)?\s*$/i.exec(chords)?.[1] ?? 1);
    const slotsIn = (text: string): WrittenSlot[] =>
      text.split(/\s+/).flatMap((word): WrittenSlot[] => {
        const chord = /^N\.?C\.?$/i.test(word)
          ? null
          : /^[./]$/.test(word)
            ? '/'
            : ifReadable(() => new ChordSymbol(word.replace(/^\((.*)\)$|\*$/, '$1')));
        return chord === undefined ? [] : [{ chord }];
      });
    const groups = chords.includes('|')
      ? chords
          .split(/:?\|+[:.]?/)
          .flatMap((text) => (text.trim() === '%' ? [[{ chord: '/' as const }]] : [slotsIn(text)]))
      : slotsIn(chords).map((slot) => [slot]);
    const { meter, chart } = this;
    const bars = groups
      .filter((slots) => slots.length > 0)
      .map((slots, index): ChartBar => ({
        meter,
        slots: slots.slice(0, 2 * parseInt(meter)),
        lyrics: index === 0 ? lyrics : undefined,
      }));
    if (bars.length === 0) return;
    if (this.label !== undefined || !chart.sections.at(-1)?.bars.length)
      chart.sections.push({ label: this.label ?? 'Verse', bars: [] });
    this.label = undefined;
    chart.sections.at(-1)?.bars.push(...upTo(Math.max(1, times)).flatMap(() => bars));
  }

  finish(): Chart {
    this.close();
    const meter = this.chart.sections[0]?.bars[0]?.meter ?? '4/4';
    return {
      ...this.chart,
      style: meter === '3/4' ? 'straight-waltz' : readMeter(meter)?.isCompound ? 'ballad68' : 'pop',
    };
  }
}

const ENVIRONMENTS: Partial<Record<string, string>> = { c: 'chorus', v: 'verse', b: 'bridge', t: 'tab', g: 'grid' };

export function chartOfChordPro(text: string): Chart {
  const builder = new LeadSheetBuilder();
  let environment = '';
  for (const line of text.split(/\r\n?|\n/).map((whole) => whole.trim())) {
    const [, directive, argument = ''] = /^\{\s*([\w-]+)[\s:]*(.*?)\s*\}$/.exec(line) ?? [];
    const name = directive?.toLowerCase();
    const [, side, long, short = ''] =
      /^(?:(?=([se]))(?:(?:start|end)_of_(\w+)|[se]o([cvbtg])))$/.exec(name ?? '') ?? [];
    const kind = long ?? ENVIRONMENTS[short] ?? '';
    const label = /label="([^"]*)"/.exec(argument)?.[1] ?? (/^[\d+x]*$|=/.test(argument) ? '' : argument);
    if (side !== undefined) {
      environment = side === 's' ? kind : '';
      if (side === 's' && !NOT_SUNG.test(kind)) builder.open(label || kind.charAt(0).toUpperCase() + kind.slice(1));
      else if (side === 'e' && !NOT_SUNG.test(kind)) builder.close();
    } else if (name === 'new_song' || name === 'ns') {
      if (builder.chart.sections.length > 0) break;
    } else if (name === 'chorus') {
      builder.open('Chorus');
      builder.close();
    } else if (name === 'c' || name === 'comment') {
      if (SECTION_WORD.test(argument.replace(/:$/, '')) && environment === '') builder.open(argument.replace(/:$/, ''));
    } else if (name === 'meta')
      builder.setField(argument.replace(/\s.*/, '').toLowerCase(), argument.replace(/^\S*\s*/, ''));
    else if (name !== undefined) builder.setField(name, argument);
    else if (environment === 'grid') builder.addLine(line, '');
    else if (!NOT_SUNG.test(environment) && !line.startsWith('#'))
      builder.addLine(
        [...line.matchAll(/\[([^\]*[]+\*?)\]/g)].map(([, chord]) => chord).join(' '),
        line.replace(/\[[^\][]*\]/g, ''),
      );
  }
  return builder.finish();
}

const NOT_SUNG = /^(?:tab|abc|ly|svg|textblock)$/;

/** Lines of chords, each above the words that are sung to it. */
export function chartOfChordsAndLyrics(text: string): Chart {
  const builder = new LeadSheetBuilder();
  const lines = text
    .replace(/\[\/?(?:ch|tab)\]/g, '')
    .split(/\r\n?|\n/)
    .map((line) => line.trim());
  for (const [index, line] of lines.entries()) {
    const [, bracketed, named, rest = ''] = /^(?:\[([^\]]+)\]|([^:]+):|(?=(?:.{1,20})$))\s*(.*)$/.exec(line) ?? [];
    const next = lines[index + 1] ?? '';
    if (isChordLine(line)) builder.addLine(line, isChordLine(next) || next.startsWith('[') ? '' : next);
    else if (named !== undefined && builder.setField(named.toLowerCase(), rest)) continue;
    else if (/^capo\b/i.test(line)) builder.setField('capo', line);
    else if (bracketed !== undefined || SECTION_WORD.test(named ?? line)) {
      builder.open(bracketed ?? named ?? line);
      if (rest !== line && isChordLine(rest)) builder.addLine(rest, '');
    } else if (index === 0 && line !== '' && !next) builder.setField('title', line);
  }
  return builder.finish();
}
