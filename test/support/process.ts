import { spawn } from 'node:child_process';
import { onTestFinished, vi } from 'vitest';

/** Starts Node, for a test that talks to it while it runs. */
export function startNode(
  args: string[],
  { env = {}, cwd = undefined as string | undefined, program = process.execPath } = {},
) {
  const child = spawn(program, args, { cwd, env: { ...process.env, NO_COLOR: '1', ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (output.stdout += text));
  child.stderr.on('data', (text) => (output.stderr += text));
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = new Promise<{ status; signal; stdout; stderr }>((done) =>
    child.on('close', (status, signal) => done({ status, signal, ...output })),
  );
  return { child, output, ended };
}

export const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000, interval: 20 });
