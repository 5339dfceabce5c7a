import { inTurn, jjz, makeScore, type Result, run, secondsText } from './measure.js';

const MOST_SECONDS = 1;

export function benchReading(): Result[] {
  for (const [name, notes] of [
    ['song', 100_000],
    ['longer', 400_000],
  ] as const) {
    makeScore(notes, name, '--expressive');
    run(jjz('render', `${name}.jjz`, '-o', `${name}.mid`));
  }
  const { peer, song, longer } = inTurn(7, {
    peer: ['midi2abc', 'song.mid', '-o', 'peer.abc'],
    song: jjz('render', 'song.mid', '-o', 'out.jjz'),
    longer: jjz('render', 'longer.mid', '-o', 'out.jjz'),
  });
  const growth = longer.seconds / song.seconds;
  return [
    {
      work: '100,000 notes from MIDI to Staccato',
      measured: `${secondsText(song.seconds)}, ${song.megabytes.toFixed(0)} MB; midi2abc ${secondsText(peer.seconds)}`,
      target: `${MOST_SECONDS} s`,
      isMet: song.seconds <= MOST_SECONDS,
    },
    {
      work: 'four times the notes',
      measured: `${growth.toFixed(2)} × the time`,
      target: '4.8 ×',
      isMet: growth <= 4.8,
    },
  ];
}
