import './compose/producers.js';

export { Pattern } from './compose/pattern.js';
export { listPorts } from './devices/midi-port.js';
export { type WavOptions, writeWav } from './devices/wav.js';
export { MidiFileManager } from './io/patterns.js';
export { type Clock, ManualClock } from './playback/clock.js';
export type { MidiMessage, MidiOutput } from './playback/output.js';
export type { Position } from './playback/position.js';
export {
  ManagedPlayer,
  type ManagedPlayerListener,
  type PlayPosition,
  type StartOptions,
} from './players/managed-player.js';
export type { Playable, PlayerOptions } from './players/outputs.js';
export { Player, type PlayOptions } from './players/player.js';
export { RealtimeMidiParserListener } from './players/realtime-listener.js';
export { type RealtimeInterpolator, RealtimePlayer, type ScheduledEvent } from './players/realtime-player.js';
export { TemporalPLP } from './players/temporal.js';
