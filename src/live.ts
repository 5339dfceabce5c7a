import './compose/producers.js';

export { type InputPort, listInputs, openInput } from './devices/midi-input.js';
export { controller, heldNotes, midiFile } from './live/sources.js';
export type { EventTemplate, Phrase, TrackSource } from './live/template.js';
export { type RunOptions, Timeline, type TimelineOptions } from './live/timeline.js';
export type { ScheduleOptions, Timing, Track } from './live/track.js';
export { type MidiInput, MidiInputParser } from './playback/input.js';
export { brownian, choice, markov, noRepeat, shuffle, white } from './sequence/chance.js';
export { Circuit } from './sequence/circuit.js';
export { type NoteField, phrase } from './sequence/phrases.js';
export type { ArpeggioOrder, Numeric, Pitches } from './sequence/pitches.js';
export type { SequenceEvent } from './sequence/readable.js';
export { binary, euclid, everyNth } from './sequence/rhythms.js';
export { Sequence } from './sequence/sequence.js';
export {
  constant,
  counter,
  generate,
  geometric,
  list,
  lsystem,
  pack,
  range,
  series,
  shared,
} from './sequence/sources.js';
export type { Parameter } from './sequence/steps.js';
export { cosine, curve, noise, pulse, saw, sine, square, triangle } from './sequence/waves.js';
