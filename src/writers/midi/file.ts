import { JjzError } from '../../diagnostics/diagnostic.js';
import { grouped } from '../../diagnostics/limits.js';
import { type EventTable, isGlobal, Kind, VOICES } from '../../score/event-table.js';
import type { Score } from '../../score/score.js';
import { voiceNames } from '../../score/voice-names.js';
import { DEFAULT_TEMPO } from '../../theory/tempos.js';
import { QUARTER } from '../../theory/time.js';
import { bigEndian, ByteWriter } from './byte-writer.js';
import { MessageOrder } from './messages.js';
import { Meta, TrackWriter } from './track-writer.js';

export interface MidiOptions {
  /** Ticks a quarter note, from 1 to 32767. Default 960. */
  readonly ppq?: number;
}

export const DEFAULT_PPQ = 960;
export const MOST_PPQ = 32_767;
/** The format has no end to time, but its readers count ticks in 32 bits. */
const LATEST_TICK = 2 ** 31 - 1;
const CONDUCTOR = VOICES;

/**
 * A score as a Standard MIDI File of format 1: a conductor track, then a track for each voice.
 * @example writeFileSync('song.mid', toMidi(compile('C D E')))
 */
export function toMidi(score: Score, { ppq = DEFAULT_PPQ }: MidiOptions = {}): Uint8Array {
  const { table, voices } = score;
  const tickOf = tickRounder(score, ppq);
  const order = new MessageOrder(table, tickOf);
  const tracks = rowsByTrack(table);
  const out = new ByteWriter(1024 + 9 * table.size);
  out.block([
    ...new TextEncoder().encode('MThd'),
    ...bigEndian(6, 4),
    ...[1, voices.length + 1, ppq].flatMap((word) => bigEndian(word, 2)),
  ]);

  const writeTrack = (rows: Uint32Array = new Uint32Array(), begin: (track: TrackWriter) => void): void => {
    const track = new TrackWriter(out, table);
    begin(track);
    order.send(rows, track);
    track.finish(tickOf(score.length));
  };
  writeTrack(tracks[CONDUCTOR], (track) => {
    if (score.title) track.text(0, Meta.TrackName, score.title);
    if (score.composer) track.text(0, Meta.Text, `Composer: ${score.composer}`);
    const hasTempo = tracks[CONDUCTOR]?.some((row) => table.kind[row] === Kind.Tempo && table.timeAt(row) === 0);
    if (!hasTempo) track.tempo(0, DEFAULT_TEMPO);
  });
  for (const [voice, name] of voiceNames(score)) {
    writeTrack(tracks[voice], (track) => {
      track.text(0, Meta.TrackName, name);
    });
  }
  return out.finish();
}

function tickRounder({ length }: Score, ppq: number): (time: number) => number {
  if (!Number.isInteger(ppq) || ppq < 1 || ppq > MOST_PPQ) {
    throw new JjzError(`ppq must be a whole number from 1 to ${MOST_PPQ}, not ${ppq}`);
  }
  const unitsPerTick = QUARTER / ppq;
  if (length / unitsPerTick >= LATEST_TICK) {
    throw new JjzError(
      `at ${ppq} ticks a quarter the music passes MIDI's limit of ${grouped(LATEST_TICK)} ticks: ` +
        `use a ppq of at most ${Math.floor(((LATEST_TICK - 1) * QUARTER) / length)}`,
    );
  }
  return (time) => Math.round(time / unitsPerTick);
}

/** The rows of each voice, and last those of the conductor track. */
function rowsByTrack(table: EventTable): Uint32Array[] {
  const trackOf = (row: number): number => (isGlobal(table.kind[row] ?? 0) ? CONDUCTOR : table.voiceAt(row));
  const counts = new Uint32Array(CONDUCTOR + 1);
  for (let row = 0; row < table.size; row++) (counts[trackOf(row)] as number)++;
  const tracks = Array.from(counts, (count) => new Uint32Array(count));
  for (let row = table.size - 1; row >= 0; row--) {
    const track = trackOf(row);
    (tracks[track] as Uint32Array)[--(counts[track] as number)] = row;
  }
  return tracks;
}
