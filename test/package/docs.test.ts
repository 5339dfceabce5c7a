import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, folderWith, jjz, needs, ROOT } from '../helpers.js';
import { blocksIn } from '../support/markdown.js';
import { expectPromisedOutput, project } from '../support/project.js';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

test('examples are found, whatever ends the lines', () => {
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8');
  expect(blocksIn(readme).map(({ kind }) => kind)).toEqual(expect.arrayContaining(['staccato', 'console', 'js']));
  expect(blocksIn(readme.replace(/\r?\n/g, '\r\n'))).toEqual(blocksIn(readme));
});

describe.for(PAGES)('%s', (page) => {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const blocks = blocksIn(text);
  const examples = (wanted) => blocks.filter(({ kind }) => kind === wanted).map(({ code }) => code);

  if (examples('staccato').length > 0)
    test('music has no error and no warning', () => {
      const files = Object.fromEntries(examples('staccato').map((music, index) => [`${index + 1}.jjz`, music]));
      const names = Object.keys(files);
      expect(jjz(['check', ...names], { cwd: folderWith(files) })).toMatchObject({
        stdout: names.map((name) => `${name}: ok\n`).join(''),
        stderr: '',
      });
    });

  test.for(examples('js'))('program %#', (code) => expectPromisedOutput(code, blocks));

  test.for(examples('console'))('session %#', (session, context) => {
    needs(context, 'bash');
    const cwd = project(blocks);
    for (const [, command, shown] of session.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const script = `jjz() { "$0" "${BIN}" "$@"; }; { ${command}; } 2>&1`;
      const env = { ...process.env, NO_COLOR: '1' };
      expect(spawnSync('bash', ['-c', script, process.execPath], { cwd, env, encoding: 'utf8' }).stdout, command).toBe(
        shown,
      );
    }
  });

  test('links lead somewhere', () => {
    const links = [...text.replace(/```[^]*?```|`.*?`/g, '').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)];
    const isBroken = ([, file, anchor]) => {
      const path = join(ROOT, file ? join(dirname(page), file) : page);
      if (!existsSync(path) || !anchor) return !existsSync(path);
      return !new RegExp(`^#+ ${anchor.replaceAll('-', '\\W+')}$`, 'im').test(readFileSync(path, 'utf8'));
    };
    expect(links.filter(isBroken).map(([link]) => link)).toEqual([]);
  });
});
