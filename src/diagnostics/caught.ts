import { JjzError } from './diagnostic.js';

/** What to tell a user of something that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** What `read` gives, or undefined if it finds its input bad. */
export function ifReadable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof JjzError) return undefined;
    throw error;
  }
}
