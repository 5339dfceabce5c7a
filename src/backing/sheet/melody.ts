import { type Diagnostic, JjzError, type Span } from '../../diagnostics/diagnostic.js';
import type { Report } from '../../diagnostics/report.js';
import { Slip } from '../../diagnostics/slip.js';
import { compile } from '../../parser/compile.js';
import { StaccatoParser } from '../../parser/staccato-parser.js';
import { Kind } from '../../score/event-table.js';
import type { Score } from '../../score/score.js';
import { fractionText } from '../../theory/time.js';
import type { Word } from './words.js';

/** Compiles a sheet's melodies, and reports their faults at their places in the sheet. Later ones may use earlier phrases. */
export class MelodyReader {
  private readonly parser = new StaccatoParser();

  constructor(
    private readonly key: string | undefined,
    private readonly report: Report,
    private readonly lenient: boolean | undefined,
  ) {}

  /** @param room the length of the bars that it goes over */
  read(lines: readonly Word[], room: number): Score | undefined {
    const [first] = lines;
    if (first === undefined) return undefined;
    const opening = this.key === undefined ? '' : `KEY:${this.key} `;
    const placeOf = ({ start, end }: Span): Span => {
      let offset = start - opening.length;
      const line = lines.find(({ text }) => (offset -= text.length + 1) < 0) ?? first;
      const from = Math.max(line.start, line.end + 1 + offset);
      return { start: from, end: Math.min(line.end, from + end - start) };
    };
    const pass = (diagnostics: readonly Diagnostic[]): void => {
      for (const { severity, message, hint, ...span } of diagnostics) {
        if (severity === 'error') this.report.slip(new Slip(message, hint), placeOf(span));
        else this.report.warn(message, placeOf(span), hint);
      }
    };
    try {
      const score = compile(opening + lines.map(({ text }) => text).join('\n'), {
        parser: this.parser,
        lenient: this.lenient,
      });
      const { table } = score;
      const [late] = table.select((kind, row) => kind === Kind.Note && table.endAt(row) > room);
      const [tempo] = table.select((kind) => kind === Kind.Tempo);
      pass(score.warnings);
      if (late !== undefined)
        this.report.warn(
          `the melody is longer than its bars by ${fractionText(score.length - room)} of a whole note, and is cut off`,
          placeOf(table.spanAt(late)),
        );
      if (tempo !== undefined)
        this.report.warn(
          'a tempo in the melody has no effect',
          placeOf(table.spanAt(tempo)),
          'write tempo: at the top',
        );
      return score;
    } catch (error) {
      if (!(error instanceof JjzError)) throw error;
      pass(error.diagnostics);
      return undefined;
    }
  }
}
