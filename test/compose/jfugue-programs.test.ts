import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  Chord,
  ChordProgression,
  compile,
  fromMidi,
  GetPatternStats,
  Intervals,
  JjzError,
  Key,
  MidiDictionary,
  Note,
  Pattern,
  Rhythm,
  Scale,
  StaccatoParser,
  toMidi,
  TrackTable,
  Transformer,
} from '../../src/index.js';
import { Timeline } from '../../src/live.js';
import { ManagedPlayer, MidiFileManager, Player } from '../../src/node.js';
import { names, notesOf, played, scratch } from '../helpers.js';

const heard = (music) => names(String(music));

describe('a rest', () => {
  test('has no pitch to change', () => {
    const changes = [(rest) => rest.changeValue(-12), (rest) => rest.setValue(-12), (rest) => rest.setOctave(11)];
    for (const change of [...changes, (rest) => rest.changeValue(5), (rest) => rest.setValue(60)]) {
      const rest = change(new Note('Rq'));
      expect([String(rest), rest.getValue(), rest.getOctave(), rest.getPositionInOctave()]).toEqual(['Rq', 0, 0, 0]);
      expect(rest.equals(new Note('Rq'))).toBe(true);
    }
    expect(String(new Note('Rq').setValue(62).setRest(false))).toBe('D5q');
  });

  test('has no frequency, and is no root, bass or mirror', () => {
    expect([Note.getFrequencyForNote('R'), new Note('A5').setRest(true).getFrequency()]).toEqual([0, 0]);
    expect(new Intervals('1 3').has('R')).toBe(false);
    for (const use of [
      () => new Chord('R', '1 3 5'),
      () => new Chord('Cmaj').setBassNote('R'),
      () => new Key('R', Scale.MAJOR),
      () => new Transformer().invert('R'),
    ])
      expect(use).toThrow(/a rest has no pitch/);
  });
});

describe('a progression', () => {
  test('takes the duration of its key', () => {
    expect(String(new ChordProgression('I IV V').setKey('Cmajw'))).toBe('C4MAJw F4MAJw G4MAJw');
    expect(String(new ChordProgression('i v').setKey('A3minh.a90'))).toBe('A3MINh.a90 E4MINh.a90');
    expect(new Key('Gmajh').getKeySignature()).toBe('Gmaj');
    expect(() => new Key(60)).toThrow(/is not a key/);
  });

  test("gives a chord's suffix to its notes only", () => {
    const broken = (each, all) => String(new ChordProgression('I V').eachChordAs(each).allChordsAs(all));
    expect(broken('$0q Rq', '$0q')).toBe('C4qq Rq');
    expect(broken('$0+$2_Ri [COWBELL]i', '$1h Rw')).toBe('G4h+D5h_Ri [COWBELL]i Rw');
    expect(played(broken('($0 $1)i | $_q', '$0.'))).toBe(played('C4i. E4i. | C4majq.'));
    expect(() => broken('$0', '$2')).toThrow(/only \$0 to \$1/);
  });
});

describe('under a key', () => {
  const chord = new Chord('C5maj^E');
  const producers = {
    'a note by number': new Note(60),
    'a note by name': new Note('Fq'),
    'a chord': chord,
    'a chord with both thirds': new Chord('C5dom7>5>9').setBassNote('E'),
    'a chord with no name': new Chord('C5', '1 2 4'),
    "a chord's notes": chord.getPatternWithNotes(),
    'the upper notes': chord.getPatternWithNotesExceptBass(),
    intervals: new Intervals('1 3 4'),
    'a sequence of intervals': new Intervals('1 3 4').as('$0h $1+$2'),
    'a progression': new ChordProgression('I IV'),
    'a broken progression': new ChordProgression('I bVII').setKey('G').eachChordAs('$0 $1 $!').allChordsAs('$!i'),
    'a score': compile("C F 'A1 Cmaj^E KEY:G F"),
    'a transformed pattern': new Pattern(new Transformer().transpose(5).apply('C G')),
    'a table': new TrackTable(2, 0.25).put(0, 0, new Note(60), new Pattern('L1', new Note(65))),
    'a changed pattern': new Pattern(new Note(60), new Note(65)).addToEachNoteToken('h').repeat(2).atomize(),
    'a token': new Pattern('D', new Note(60)).getTokens()[1],
  };

  test.each(Object.entries(producers))('%s keeps its pitches', (_, producer) => {
    const alone = heard(new Pattern(producer));
    expect(alone).not.toBe('');
    for (const key of ['KEY:C#maj', 'KEY:Cbmaj', new Key('D'), new Key('Bb')]) {
      expect(heard(new Pattern(key).add(producer))).toBe(alone);
      expect(heard(new Pattern(producer).prepend(key))).toBe(alone);
      const parser = new StaccatoParser().setKeySignature(key);
      expect(played(compile(new Pattern(producer), { parser }))).toBe(played(String(new Pattern(producer))));
    }
  });

  test('only the naturals that are needed are written, and text follows the key', () => {
    const [c, d] = [new Note(60), new Note(62)];
    expect(String(new Pattern(c, 'KEY:Dmaj', c, d, 'C5'))).toBe('C5 KEY:Dmaj Cn5 D5 C5');
    expect(heard(new Pattern('$a=(', c, ') KEY:D $a'))).toBe('C5');
    expect(heard(new Pattern('KEY:D |:', c, 'C :|').atomize())).toBe('C5 C#5 C5 C#5');
    expect(heard(new TrackTable(1, 0.25).setTrackSettings(0, 'KEY:D').put(0, 0, c))).toBe('C5');
    expect(notesOf(fromMidi(new Player().getSequence('KEY:D', c)))).toHaveLength(1);
    expect(new Player().getSequence('KEY:D', c)).toEqual(toMidi(compile('KEY:D Cn5')));
  });
});

test('a table takes a rhythm, a segment to a cell', () => {
  const rhythm = new Rhythm('O.S.O.S.').setLength(2);
  const notes = notesOf(compile(new TrackTable(2, 1).put(rhythm)));
  expect(notes.map(({ voice, time }) => [voice, 4 * time])).toEqual([0, 1, 2, 3, 4, 5, 6, 7].map((beat) => [9, beat]));
  rhythm.addLayer('^.......').addOneTimeAltLayer(0, 1, 'SSSSSSSS');
  expect(played(String(new TrackTable(3, 1).put(rhythm)))).toBe(played(String(rhythm)));
  expect(() => new TrackTable(1, 1).put(rhythm)).toThrow(/2 segments, and the table only 1 cell/);
  expect(() => new TrackTable(1, 1).put(new Pattern('C'))).toThrow(JjzError);
});

test('names can be looked up both ways', () => {
  const { INSTRUMENT_BYTE_TO_STRING: instruments, INSTRUMENT_STRING_TO_BYTE: programs } = MidiDictionary;
  expect([instruments.get(24), instruments.size, programs.get('HONKEY_TONK')]).toEqual(['Guitar', 128, 3]);
  for (const [program, name] of instruments) expect(programs.get(name.toUpperCase())).toBe(program);
  expect(MidiDictionary.TEMPO_INT_TO_STRING.get(120)).toBe('ALLEGRO');
  expect(MidiDictionary.TEMPO_STRING_TO_INT.get('LARGO')).toBe(45);
  expect(MidiDictionary.CONTROLLER_INT_TO_STRING.get(64)).toBe('HOLD_PEDAL');
  expect(MidiDictionary.CONTROLLER_STRING_TO_INT.get('VOLUME')).toBe(935);
  expect([Note.PERCUSSION_NAMES[1], Note.PERCUSSION_NAMES.at(-1)]).toEqual(['BASS_DRUM', 'OPEN_TRIANGLE']);
  expect(Note.NOTE_NAMES_COMMON.join(' ')).toBe('C C# D Eb E F F# G G# A Bb B');
  expect(Note.NOTE_NAMES_SHARP.join(' ')).toBe('C C# D D# E F F# G G# A A# B');
  expect(Note.NOTE_NAMES_FLAT.join(' ')).toBe('C Db D Eb E F Gb G Ab A Bb B');
  expect(heard(new Rhythm(Rhythm.DEFAULT_RHYTHM_KIT.set('O', 'Ci'), 'O'))).toBe(heard('V9 Ci'));
  expect(Rhythm.DEFAULT_RHYTHM_KIT.get('O')).toBe('[BASS_DRUM]i');
});

describe('a sequence', () => {
  test('is saved, loaded and played', async () => {
    const sent = [];
    const player = new Player({ output: { send: (message) => sent.push([...message]) } });
    const path = join(scratch(), 'tune.mid');
    MidiFileManager.save(player.getSequence('T6000 C', new Pattern('D')), path);
    expect(played(fromMidi(readFileSync(path)))).toBe(played('C D'));
    await player.play(MidiFileManager.load(path));
    await player.delayPlay(1, 'T6000 E', ['F', { getPattern: () => new Pattern('G') }]);
    expect(sent.filter(([status]) => status === 0x90).map(([, note]) => note)).toEqual([60, 62, 64, 65, 67]);
    expect(() => MidiFileManager.save(new Pattern('C'), path)).toThrow(/savePatternToMidi/);
    writeFileSync(path, 'C D');
    expect(() => MidiFileManager.load(path)).toThrow(/tune\.mid/);
  });

  test("is read by the player's parser", () => {
    const player = new Player();
    player.getStaccatoParser().addChord('POW', '1 5');
    expect(notesOf(fromMidi(player.getSequence('Cpow'))).map(({ name }) => name)).toEqual(['C4', 'G4']);
  });
});

test('a managed player lists its listeners, and is reset', async () => {
  const calls = [];
  const listener = { onFinished: () => calls.push('finished'), onReset: () => calls.push('reset') };
  const player = new ManagedPlayer({ output: { send: () => undefined } }).addManagedPlayerListener(listener);
  expect(player.getManagedPlayerListeners()).toEqual([listener]);
  const ended = player.start('Cw');
  player.reset();
  await ended;
  expect([calls, player.isStarted(), player.isFinished()]).toEqual([['finished', 'reset'], false, false]);
});

describe('from JavaScript', () => {
  test('an array stands for several arguments', () => {
    const path = join(scratch(), 'tune.jfugue');
    new Pattern(['E', 'F'])
      .prepend(['C', new Note('D')])
      .add(['G', 'A'], 2)
      .save(path, ['a', 'b']);
    expect(readFileSync(path, 'utf8')).toBe('# a\n# b\nC D5 E F G A G A\n');
    expect(new Rhythm(['O.', '.S']).getLayers()).toEqual(['O.', '.S']);
    expect(Rhythm.combine([new Rhythm('O'), new Rhythm('S')]).getLayers()).toEqual(['O', 'S']);
    expect(String(new TrackTable(2, 0.25).put(0, 0, ['C', 'D']))).toBe('V0 C D');
    expect(String(ChordProgression.fromChords(['Cmaj', new Chord('Dmin')]))).toBe('C4MAJ D4MIN');
    expect(String(new Scale([1, 'b3', 5]).getIntervals())).toBe(String(new Intervals([1, 'b3', 5])));
    expect(String(new Intervals([1, 'b3', 5]))).toBe('1 b3 5');
    expect(String(Chord.fromNotes([60, 64, 67]))).toBe('C5MAJ');
    expect(played(new Transformer().keepVoices([1]).apply('C V1 D'))).toBe(played('D'));
  });

  test('a bare value is used where it has one meaning', async () => {
    expect([new Timeline(90).tempo, new Timeline('Largo').tempo]).toEqual([90, 45]);
    expect(new Note().setValue(62).toString()).toBe('D5');
    const strikes = [];
    const timeline = new Timeline({ tempo: 6000, output: { send: ([status]) => strikes.push(status === 0x90) } });
    timeline.schedule('Cq', { count: Infinity });
    await timeline.run(3);
    expect(strikes.filter(Boolean)).toHaveLength(3);
  });

  test('and is refused where it could never work', () => {
    expect(() => new Rhythm(4)).toThrow(/as an object such as/);
    for (const note of [undefined, [60]]) expect(() => new Note(note)).toThrow(/a note is made of/);
  });
});

test('statistics print and compare', () => {
  const stats = new GetPatternStats().parsePattern('C E G R');
  expect(String(stats)).toContain('General Stats: notes = 3, silences = 1, bars = 1\n');
  expect(String(stats)).toContain('\nPitch Stats: n = 3, average = 63.6667, range = 7, SD = 2.8674\n');
  expect(stats.comparePatterns('C E G', 'C6 E6 G6')).toBeCloseTo(0, 12);
  // Of sixteen figures, two differ: the mean above the lowest pitch and its deviation, each by 1.
  expect(stats.comparePatterns('C C', 'C D')).toBeCloseTo(2 / 16, 12);
  expect(stats.getPitchStats().getN()).toBe(3);
});

describe('an element', () => {
  test('knows what it is tied to', () => {
    const tied = (music) => new Pattern(music).getElements().map((element) => element.getTiedElements().join(' '));
    expect(tied('Cw- V1 Cq V0 | C-w- C-h C')).toEqual(['C5w- C5-w- C5-h', 'C5q', 'C5-w- C5-h', 'C5-h', 'C5']);
    expect(tied('Cmajh- Cmaj-q')[0]).toBe('C4MAJh- C4MAJ-q');
    expect(tied('Rh- R-q Rq- C R-q')).toEqual(['Rh- R-q', 'R-q', 'Rq-', 'C5', 'R-q']);
    expect(new Pattern('Rh- R-q').getElements()[0].getTiedDuration()).toBe(0.75);
  });

  test('knows its instrument, key and neighbours', () => {
    const elements = new Pattern('C I40 KEY:Bmin Dmaj V1 E V0 @0 L1 F @2 I7 G @1 I9 R').getElements();
    expect(elements.map((element) => element.getInstrument())).toEqual([0, 40, 0, 0, 7, 9]);
    expect(elements.slice(0, 3).map((element) => element.getKeySignature())).toEqual(['Cmaj', 'Bmin', 'Bmin']);
    expect(elements[1].getPrevious()).toBe(elements[0]);
    expect(elements[1].getNext()).toBe(elements[2]);
    expect([elements[0].getPrevious(), elements[5].getNext()]).toEqual([undefined, undefined]);
    const alone = new Note('C');
    expect([alone.getInstrument(), alone.getTiedElements()]).toEqual([undefined, [alone]]);
  });
});

test('a parser starts each parse in its own key and octaves', () => {
  const parser = new StaccatoParser().setKeySignature('Dmaj').setOctaveDefaults(4, 2);
  expect(names('F Gmaj KEY:C F :DEFAULT(octave=6) F', { parser })).toBe('F#4 G2 B2 D3 F4 F6');
  expect(toMidi(compile('F', { parser }))).toEqual(toMidi(compile('KEY:D F4')));
  expect(parser.getKeySignature()).toBe('Dmaj');
  expect(names('C Gmaj', { parser: parser.setOctaveDefaults(), dialect: 'cfugue' })).toBe('C#5 G3 B3 D4');
  expect(() => parser.setKeySignature('H')).toThrow(JjzError);
  expect(() => parser.setKeySignature('G#maj')).toThrow(JjzError);
  expect(() => parser.setOctaveDefaults(11)).toThrow(/octave 11 is out of range/);
});
