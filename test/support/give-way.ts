import { constants, setPriority } from 'node:os';

// The programs that a test starts inherit this.
setPriority(constants.priority.PRIORITY_LOW);
