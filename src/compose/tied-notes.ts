import type { Chord } from '../notes/chord.js';
import type { Note } from '../notes/note.js';
import { ScoreBuilder } from '../score/builder.js';

/** Gathers notes and chords, and tells each how long it sounds with those that it is tied to. */
export class TieMeasurer extends ScoreBuilder {
  readonly elements: (Note | Chord)[] = [];
  private readonly tied: { note: Note; start: number; row: number }[] = [];

  override onNoteParsed(note: Note): void {
    super.onNoteParsed(note);
    this.add(note, note);
  }

  override onChordParsed(chord: Chord): void {
    super.onChordParsed(chord);
    this.add(chord, chord.getRoot());
  }

  override afterParsingFinished(): void {
    const { table } = this.getScore();
    for (const { note, start, row } of this.tied) note.tiedLength = table.endAt(row) - start;
  }

  private add(element: Note | Chord, note: Note): void {
    const { lastNoteStart, lastNoteRow } = this.cursor;
    this.elements.push(element);
    if (note.isStartOfTie() && !note.isRest()) this.tied.push({ note, start: lastNoteStart, row: lastNoteRow });
  }
}
