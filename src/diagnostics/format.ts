import type { Diagnostic, Severity } from './diagnostic.js';
import { displayWidth, printable } from './text.js';

/** Colours a part of a diagnostic. */
export type Painter = (part: Severity | 'place' | 'gutter' | 'hint', text: string) => string;

/** How much of a long line is shown on each side of the fault. */
const CONTEXT = 48;

/** A diagnostic with the line of `source` that it is about, the fault underlined. With no source, it is one line. */
export function formatDiagnostic(
  diagnostic: Diagnostic,
  source: string | undefined,
  paint: Painter = (_, text) => text,
): string {
  const { severity, message, hint, file, line, column, start } = diagnostic;
  const place = line > 0 ? `:${line}:${column}` : start > 0 ? `: byte ${start}` : '';
  const head = `${paint('place', `${printable(file)}${place}:`)} ${paint(severity, `${severity}:`)} ${printable(message)}`;
  if (source === undefined || line === 0) return hint ? `${head}; ${paint('hint', printable(hint))}` : head;
  const [before, fault, after] = excerpt(diagnostic, source);
  const carets = ' '.repeat(displayWidth(before)) + paint(severity, '^'.repeat(Math.max(1, displayWidth(fault))));
  return [
    head,
    `${paint('gutter', `  ${line} |`)} ${before}${fault}${after}`.trimEnd(),
    `${paint('gutter', `  ${' '.repeat(String(line).length)} |`)} ${carets}${hint ? ` ${paint('hint', printable(hint))}` : ''}`,
  ].join('\n');
}

function excerpt({ start, end, column }: Diagnostic, source: string): [string, string, string] {
  const lead = Math.min(column - 1, CONTEXT);
  const [restOfLine = ''] = source.slice(start, start + 3 * CONTEXT).split(/[\r\n\u0085\u2028\u2029]/, 1);
  const faultLength = Math.min(end - start, CONTEXT);
  const after = restOfLine.slice(faultLength);
  return [
    (lead < column - 1 ? '…' : '') + printable(source.slice(start - lead, start)),
    printable(restOfLine.slice(0, faultLength)),
    printable(after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after),
  ];
}
