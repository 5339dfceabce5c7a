/** A buffer that grows as it is written. */
export class ByteWriter {
  length = 0;
  private bytes: Uint8Array;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  byte(value: number): void {
    if (this.length === this.bytes.length) this.reserve(1);
    this.bytes[this.length++] = value;
  }

  block(values: ArrayLike<number>): void {
    this.reserve(values.length);
    this.bytes.set(values, this.length);
    this.length += values.length;
  }

  /** MIDI's variable-length number, of up to 28 bits. */
  varint(value: number): void {
    if (value >= 1 << 21) this.byte((value >> 21) | 128);
    if (value >= 1 << 14) this.byte((value >> 14) | 128);
    if (value >= 1 << 7) this.byte((value >> 7) | 128);
    this.byte(value & 127);
  }

  overwrite(at: number, values: ArrayLike<number>): void {
    this.bytes.set(values, at);
  }

  finish(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/** @example bigEndian(960, 2) // [3, 192] */
export function bigEndian(value: number, size: number): number[] {
  return Array.from({ length: size }, (_, index) => (value >>> (8 * (size - 1 - index))) & 255);
}
