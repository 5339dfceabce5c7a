import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LIMITS } from '../src/diagnostics/limits.js';
import { upTo } from '../src/theory/lists.js';
import { Random } from '../src/theory/random.js';
import { ENVIRONMENT, FOLDER, jjz, type Result, secondsText } from './measure.js';

const MOST_SECONDS = 15;

const random = new Random(1);
const letters = (count: number, from: string): string[] => upTo(count).map(() => random.pick(from.split('')));
const chord = (count: number): string => letters(count, 'CDEFGAB').join('+');

const OTHER_LETTERS = upTo(1500);

/** Kinds of word that hardly ever recur, so that each goes through the grammar. */
const WORDS: Record<string, () => string> = {
  'long plain words': () => chord(200).replaceAll('+', '4q+'),
  'short faulty words': () => `Cz${letters(5, 'klmnopz').join('')}`,
  'long faulty words': () => `${chord(200).replaceAll('+', '4q+')}z`,
  lyrics: () => `'${letters(6, 'klmnopzabc').join('')}`,
  'lyrics of other alphabets': () =>
    `'${String.fromCharCode(0x100 + random.pick(OTHER_LETTERS))}${letters(1, 'klmnopzabc').join('')}`,
  'notes in brackets': () => `(${chord(40)})q`,
  'chords in brackets': () => `(${chord(20).replaceAll('+', 'maj+')})o`,
  'ever new durations': () => `C${letters(9, 'stxo').join('')}`,
  'notes with very many marks': () => `C:${letters(30_000, '.>^').join(':')}`,
  'notes between bar lines': () => chord(60).replaceAll('+', 'o|'),
  'the longest brackets, with a velocity': () => `(${chord(49_000)})oa90`,
  'brackets 99 deep, each with a duration': () => `${'('.repeat(99)}${chord(2000)}${')o'.repeat(99)}`,
  'the longest suffixes': () => `(${chord(16_000).replaceAll('+', 'q+')})${'o'.repeat(50_000)}`,
  'brackets with ever new suffixes': () => `(${chord(40)})/0.00${letters(6, '123456789').join('')}`,
  'brackets around each note': () => `((${chord(19_000).replaceAll('+', ')o+(')})o)a9`,
};

/** The longest sources there can be, with `--lenient` and a heap of 512 MB. */
export function benchLargest(): Result[] {
  return Object.entries(WORDS).map(([kind, word]) => {
    const count = Math.floor(LIMITS.sourceLength / (Buffer.byteLength(word()) + 1));
    writeFileSync(join(FOLDER, 'largest.jjz'), upTo(count).map(word).join(' '));
    const [program, ...args] = jjz('render', 'largest.jjz', '--lenient', '-o', 'out.mid');
    const start = performance.now();
    const { status } = spawnSync(program, ['--max-old-space-size=512', ...args], {
      cwd: FOLDER,
      env: ENVIRONMENT,
      stdio: 'ignore',
    });
    const seconds = (performance.now() - start) / 1000;
    const outcome = ['finished', 'refused'][status ?? -1];
    return {
      work: `16 MiB of ${kind}`,
      measured: `${outcome ?? 'crashed'} in ${secondsText(seconds)}`,
      target: `${MOST_SECONDS} s`,
      isMet: outcome !== undefined && seconds <= MOST_SECONDS,
    };
  });
}
