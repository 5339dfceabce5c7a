import { JjzError } from '../diagnostics/diagnostic.js';

/** A number from a program, checked to be one of the `count` from 0. */
export function inRange(noun: string, value: number, count: number): number {
  if (Number.isInteger(value) && value >= 0 && value < count) return value;
  throw new JjzError(`${noun} ${value} is out of range: it must be a whole number from 0 to ${count - 1}`);
}

export function sevenBits(noun: string, value: number): number {
  return inRange(noun, value, 128);
}
