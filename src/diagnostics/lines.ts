export interface Place {
  readonly line: number;
  readonly column: number;
}

/** Turns offsets into lines and columns, reading no more of the text than it is asked about. */
export class LineIndex {
  private readonly starts: number[] = [0];
  private readonly lineBreak = /\r\n?|[\n\u0085\u2028\u2029]/g;
  private complete = false;

  constructor(private readonly text: string) {}

  placeOf(offset: number): Place {
    while (!this.complete && (this.starts.at(-1) ?? 0) <= offset) {
      if (this.lineBreak.test(this.text)) this.starts.push(this.lineBreak.lastIndex);
      else this.complete = true;
    }
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (this.starts[low] ?? 0) + 1 };
  }
}
