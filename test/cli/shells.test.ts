import { copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { helpOf, jjz, midiOf, ROOT, scratch } from '../helpers.js';
import { blocksIn } from '../support/markdown.js';

const SONG = 'V0 C D\nV9 [BASS_DRUM]q\n';

function folder() {
  const cwd = scratch();
  for (const name of ['song.jjz', 'other.jjz']) writeFileSync(join(cwd, name), SONG);
  return cwd;
}

describe('the examples of the README and of --help', () => {
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8');
  const commands = readFileSync(join(ROOT, 'test/package/public-api/commands.txt'), 'utf8').match(/^\w+/gm);
  const inHelp = ['', ...commands].flatMap((name) =>
    helpOf(name)
      .stdout.split('Examples:')[1]
      .match(/(?<=^ {2})\S.*/gm),
  );
  const inReadme = [
    ...blocksIn(readme).flatMap(
      ({ kind, code }) => code.match({ sh: /.+/g, console: /(?<=^\$ ).*/gm }[kind] ?? /(?!)/) ?? [],
    ),
    ...readme.match(/(?<=`)(?:npx|npm|jjz) [^`]+(?=`)/g),
  ];
  const examples = [...new Set([...inHelp, ...inReadme])];

  /** Words and double-quoted strings in which no shell expands or redirects anything, and one echo that is piped. */
  const QUOTED = String.raw`"[^"$%!\x60\\]*"`;
  const PORTABLE = new RegExp(String.raw`^(?:echo ${QUOTED} \| )?(?:jjz|npx|npm)(?: (?:${QUOTED}|[\w.,:/*-]+%?))*$`);

  test('are all found', () => {
    expect(inHelp.length).toBeGreaterThan(commands.length);
    expect(inReadme).toEqual(expect.arrayContaining(['npm ci', 'npm test', 'echo "C D E" | jjz render -o scale.mid']));
  });

  test('use only what sh, cmd and PowerShell have in common', () => {
    expect(examples.filter((line) => !PORTABLE.test(line))).toEqual([]);
    const others = [
      'jjz render C > a.mid',
      'npm ci && npm test',
      'jjz list | grep a',
      "jjz play 'C D'",
      'jjz play "$a"',
      'jjz repl  then',
    ];
    expect(others.filter((line) => PORTABLE.test(line))).toEqual([]);
  });

  /** What each shell makes of a bare word, and what its echo prints. */
  const SHELLS = {
    sh: { word: (word) => (word === '*.jjz' ? ['other.jjz', 'song.jjz'] : word), echo: (text) => `${text}\n` },
    cmd: { word: (word) => word, echo: (text) => `"${text}" \r\n` },
    PowerShell: { word: (word) => word.replaceAll(',', ' '), echo: (text) => `\ufeff${text}\r\n` },
    'PowerShell, word by word': { word: (word) => word.split(','), echo: (text) => `${text}\r\n` },
  };

  function handedOver(line, { word, echo }) {
    const [, echoed, rest] = /^(?:echo "(.*?)" \| )?(?:npx )?jjz (.*)/.exec(line);
    const args = rest.match(/".*?"|\S+/g).flatMap((part) => (part.startsWith('"') ? part.slice(1, -1) : word(part)));
    // Rendering takes the same flags, and needs no speakers.
    if (args[0] === 'play') args.splice(0, 1, 'render', '-o', 'played.mid');
    return JSON.stringify([args, echoed && echo(echoed)]);
  }

  function outcomeOf(call) {
    const [args, input] = JSON.parse(call);
    const cwd = folder();
    writeFileSync(join(cwd, 'song.mid'), midiOf(SONG));
    cpSync(join(ROOT, 'samples'), join(cwd, 'samples'), { recursive: true });
    const { status, stdout, stderr } = jjz(args, { cwd, input: input ?? '' });
    const files = readdirSync(cwd).filter((name) => name !== 'samples');
    return { status, stdout, stderr, files: files.map((name) => [name, readFileSync(join(cwd, name), 'hex')]) };
  }

  const callsOf = (line) => [...new Set(Object.values(SHELLS).map((shell) => handedOver(line, shell)))];

  test.for(examples.filter((line) => !line.startsWith('npm') && callsOf(line).length > 1))(
    '%s does the same in each',
    (line) => {
      const [inSh, ...others] = callsOf(line).map(outcomeOf);
      expect(inSh.status).toBe(0);
      for (const outcome of others) expect(outcome).toEqual(inSh);
    },
  );
});

test('wildcards find files in folders, and leave alone music, hidden files and names that exist', () => {
  const cwd = folder();
  mkdirSync(join(cwd, 'a (1)'));
  for (const name of ['a (1)/x.jjz', 'a (1)/.y.jjz', 's*.jjz']) copyFileSync(join(cwd, 'song.jjz'), join(cwd, name));
  expect(jjz(['check', 'a*)/*', 'o????.jjz', 's*.jjz', 'Cq*'], { cwd }).stdout).toBe(
    'a (1)/x.jjz: ok\nother.jjz: ok\ns*.jjz: ok\n<string>: ok\n',
  );
  expect(jjz(['check', 'z*.jjz'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('z*.jjz: no such file'),
  });
});

test('~ is the home folder', () => {
  const env = { HOME: folder() };
  expect(jjz(['render', '~/song.jjz', '-o', '~/out.mid'], { env, cwd: scratch() }).status).toBe(0);
  expect(new Uint8Array(readFileSync(join(env.HOME, 'out.mid')))).toEqual(midiOf(SONG));
});

test.for(['samples\\ode', 'samples/ode', '~\\x', '.\\x', 'C:\\My Songs\\x', '..\\x.jzz'])(
  '%s is seen as a path',
  (path) => {
    expect(jjz(['check', path]).stderr).toContain(`there is no file ${path}`);
  },
);

test.for(['H/0.5', '// a\nH', 'C/4 H'])('%j is not', (music) => {
  expect(jjz(['check', music])).toMatchObject({ status: 1, stderr: expect.not.stringContaining('there is no file') });
});

test('--mute takes a list with spaces', () => {
  const muted = (list) => jjz(['render', '| C | G7 |', '--from', 'leadsheet', '--mute', list]);
  expect(muted('bass drums')).toEqual({ ...muted('bass,drums'), status: 0 });
});

test('MIDI that the > of PowerShell has damaged is named as that', () => {
  const input = Buffer.from(`\ufeff${Buffer.from(midiOf('C')).toString('latin1')}`, 'utf16le');
  expect(jjz(['info'], { input })).toMatchObject({ status: 1, stderr: expect.stringMatching(/PowerShell.*with -o/) });
});
