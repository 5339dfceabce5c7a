import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, jjz, needs, ROOT, scratch } from '../helpers.js';
import { eventually, startNode } from '../support/process.js';

function folderWithOldFile() {
  const cwd = scratch();
  writeFileSync(join(cwd, 'out.json'), 'old');
  return { cwd, old: () => readFileSync(join(cwd, 'out.json'), 'utf8') };
}

test('a write that runs out of room is named, and leaves the old file alone', (context) => {
  needs(context, 'bash');
  const { cwd, old } = folderWithOldFile();
  const command = 'trap "" XFSZ; ulimit -f 8; "$0" "$1" render "|: C :|x5000" -o out.json';
  const { status, stderr } = spawnSync('bash', ['-c', command, process.execPath, BIN], { cwd, encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^jjz: error: cannot write out.json: .*too large/)]);
  expect([old(), readdirSync(cwd)]).toEqual(['old', ['out.json']]);
});

test('so does one in a folder that may not be written to', () => {
  const { cwd, old } = folderWithOldFile();
  // Root may write anywhere, so a copy of jjz is run as nobody.
  for (const part of ['bin', 'dist/cli.cjs']) cpSync(join(ROOT, part), join(cwd, part), { recursive: true });
  cpSync(process.execPath, join(cwd, 'node'));
  chmodSync(cwd, 0o555);
  const uid = process.getuid() || 65_534;
  const { status, stderr } = spawnSync('./node', ['bin/jjz.js', 'render', 'C', '-o', 'out.json'], {
    cwd,
    uid,
    encoding: 'utf8',
  });
  chmodSync(cwd, 0o755);
  expect([status, old()]).toEqual([1, 'old']);
  expect(stderr).toContain('cannot write out.json: permission denied');
});

test.for([
  ['SIGTERM', 0],
  ['SIGKILL', 1],
])('%s while writing leaves the old file, and %i drafts', async ([signal, drafts]) => {
  const { cwd, old } = folderWithOldFile();
  const { child, ended } = startNode([BIN, 'render', '|: Cs :|x600000', '-o', 'out.json'], { cwd });
  await eventually(() => expect(readdirSync(cwd)).toHaveLength(2));
  child.kill(signal);
  await ended;
  expect([old(), readdirSync(cwd).length - 1]).toEqual(['old', drafts]);
});

describe('on Windows', () => {
  const NODE_OPTIONS = `--require "${join(ROOT, 'test/support/like-windows.cjs')}"`;
  const OLD = 'old'.repeat(1000);

  function renderOverOpenFile(env: object) {
    const cwd = scratch();
    const path = join(cwd, 'out.json');
    writeFileSync(path, OLD);
    const { ino } = statSync(path);
    const { status, stderr } = jjz(['render', 'C', '-o', 'out.json'], {
      cwd,
      env: { NODE_OPTIONS, XDG_CACHE_HOME: scratch(), ...env },
    });
    const files = readdirSync(cwd).map((name) => readFileSync(join(cwd, name), 'utf8'));
    return { status, stderr, files, isReplaced: statSync(path).ino !== ino };
  }
  const rendered = () => jjz(['render', 'C', '--to', 'json']).stdout;

  test.for([
    ['for a moment is replaced', 3, true],
    ['for good is written into', 99, false],
  ])('a file that is open %s', ([, HELD_RENAMES, isReplaced]) => {
    expect(renderOverOpenFile({ HELD_RENAMES })).toEqual({ status: 0, stderr: '', files: [rendered()], isReplaced });
  });

  test('a locked file is left alone, and the cause is named', () => {
    expect(renderOverOpenFile({ HELD_RENAMES: 99, OPEN_FAILS: 'EBUSY' })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('cannot write out.json: another program has it open'),
      files: [OLD],
    });
  });

  test('the draft outlasts a write into the old file that fails', () => {
    expect(renderOverOpenFile({ HELD_RENAMES: 99, WRITE_FAILS: 'ENOSPC' })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/the disk is full.*the new file is \.jjz-.*\.tmp/),
      files: [rendered(), OLD],
    });
  });

  test('Ctrl-C in a render exits with 130', async () => {
    const { cwd, old } = folderWithOldFile();
    const { child, ended } = startNode([BIN, 'render', 'Cw999', '--to', 'wav', '-o', 'out.json'], {
      cwd,
      env: { NODE_OPTIONS },
    });
    await eventually(() => expect(readdirSync(cwd).some((name) => statSync(join(cwd, name)).size > 1000)).toBe(true));
    child.kill('SIGINT');
    expect([(await ended).status, old(), readdirSync(cwd)]).toEqual([130, 'old', ['out.json']]);
  });
});
