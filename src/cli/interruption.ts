import { constants } from 'node:os';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The user has stopped the command. */
export class Interrupted extends Error {
  readonly status: number;

  constructor(signal: (typeof STOP_SIGNALS)[number]) {
    super(signal);
    this.status = 128 + constants.signals[signal];
  }
}

/** Runs `action` with a signal that Ctrl-C aborts, so that it can let go of its notes before the process ends. */
export async function interruptible(action: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const stop = (signal: (typeof STOP_SIGNALS)[number]): void => controller.abort(new Interrupted(signal));
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    await action(controller.signal);
    controller.signal.throwIfAborted();
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}
