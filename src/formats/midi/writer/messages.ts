import type { EventTable } from '../../../score/event-table.js';
import { isSetting, Kind } from '../../../score/kinds.js';
import { VOICES } from '../../../score/layers.js';
import { packMessage, Status } from '../../../theory/midi.js';
import type { MessageSink } from './message-sink.js';
import { ReleaseQueue } from './release-queue.js';

/** The format has no end to time, but its readers count ticks in 32 bits. */
export const LATEST_TICK = 2 ** 31 - 2;
const KEYS = VOICES * 128;

export function tickOf(time: number, unitsPerTick: number): number {
  return Math.floor(time / unitsPerTick + 0.5);
}

/**
 * Sends the rows of a score in the order that MIDI needs. At one tick, releases come before
 * settings and settings before strikes. A key is never down twice: where notes overlap on it,
 * it is struck again for the later one and held until the last has ended.
 */
export class MessageOrder {
  private now = 0;
  private readonly releases = new ReleaseQueue();
  // What is due now: the rows of settings, and the keys to strike.
  private readonly settings: number[] = [];
  private readonly strikes = new Uint16Array(KEYS);
  private strikeCount = 0;
  // For each key of each voice, its last note.
  private readonly starts = new Int32Array(KEYS);
  private readonly ends = new Int32Array(KEYS);
  private readonly attacks = new Uint8Array(KEYS);
  private readonly decays = new Uint8Array(KEYS);

  constructor(
    private readonly table: EventTable,
    private readonly unitsPerTick: number,
    private readonly sink: MessageSink,
  ) {}

  /** @param rows in the order they were written */
  send(rows: Uint32Array): void {
    const sorted = this.table.sortByTime(rows);
    for (let at = 0; at < sorted.length; at++) this.add(sorted[at] ?? 0);
    this.moveTo(LATEST_TICK + 1);
    this.releases.sendUpTo(this.now, this.sink);
  }

  private add(row: number): void {
    const { table, unitsPerTick } = this;
    const kind = table.kindAt(row);
    const tick = tickOf(table.timeAt(row), unitsPerTick);
    if (tick !== this.now) this.moveTo(tick);
    // MIDI takes a strike with an attack of 0 for a release, so such a note is left out.
    if (kind === Kind.Note && table.attackAt(row) !== 0) this.press(row, tickOf(table.endAt(row), unitsPerTick));
    else if (isSetting(kind)) this.settings.push(row);
  }

  private press(row: number, end: number): void {
    const { table, now, ends, attacks } = this;
    const key = table.voiceAt(row) * 128 + table.pitchAt(row);
    const attack = table.attackAt(row);
    const heldUntil = ends[key] ?? 0;
    const isDoubled = heldUntil > now && this.starts[key] === now;
    if (heldUntil > now) this.releases.remove(this.releaseOf(key));
    if (isDoubled) attacks[key] = Math.max(attack, attacks[key] ?? 0);
    else {
      if (heldUntil > now) this.releases.add(now, this.releaseOf(key));
      this.strikes[this.strikeCount++] = key;
      this.starts[key] = now;
      attacks[key] = attack;
      this.decays[key] = table.decayAt(row);
    }
    // A note of no ticks would be released before it is struck, and stick.
    this.releases.add((ends[key] = Math.max(now + 1, end, heldUntil)), this.releaseOf(key));
  }

  private releaseOf(key: number): number {
    return packMessage(Status.NoteOff + (key >> 7), key & 127, this.decays[key] ?? 0);
  }

  /** Sends all that is due now. */
  private moveTo(tick: number): void {
    const { now, sink } = this;
    this.releases.sendUpTo(now, sink);
    if (this.settings.length > 0) this.sendSettings();
    for (let at = 0; at < this.strikeCount; at++) {
      const key = this.strikes[at] ?? 0;
      sink.take(now, packMessage(Status.NoteOn + (key >> 7), key & 127, this.attacks[key] ?? 0));
    }
    this.strikeCount = 0;
    this.now = tick;
  }

  private sendSettings(): void {
    const { table } = this;
    // The end of one microtone's bend comes first, or it would undo the start of the next.
    const rows = this.settings
      .splice(0)
      .sort((a, b) => Number(table.endsMicrotone(b)) - Number(table.endsMicrotone(a)));
    for (const row of rows) this.sink.take(this.now, table.messageAt(row) ?? ~row);
  }
}
