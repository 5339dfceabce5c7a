import { constants, setPriority } from 'node:os';
import { expect } from 'vitest';

// The tests that depend on the clock keep theirs. The programs that a test starts inherit this.
setPriority(constants.priority.PRIORITY_LOW);

// Vitest would compare two files byte by byte, as it does any lists. Where they differ, it still does.
expect.addEqualityTesters([
  (a, b) => (a instanceof Uint8Array && a.constructor === b?.constructor && Buffer.compare(a, b) === 0) || undefined,
]);
