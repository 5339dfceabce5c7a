import { inTurn, jjz, makeScore, type Result, secondsText } from './measure.js';

const [MOST_SECONDS, MOST_MEGABYTES] = [2, 400];

export function benchNotation(): Result[] {
  makeScore(100_000, 'score');
  makeScore(400_000, 'longer');
  return ['musicxml', 'ly'].flatMap((extension) => {
    const { peer, score, longer } = inTurn(7, {
      peer: ['abc2midi', 'score.abc', '-o', 'peer.mid'],
      score: jjz('render', 'score.jjz', '-o', `out.${extension}`),
      longer: jjz('render', 'longer.jjz', '-o', `out.${extension}`),
    });
    const growth = longer.seconds / score.seconds;
    return [
      {
        work: `100,000 notes to .${extension}`,
        measured: `${secondsText(score.seconds)}, ${score.megabytes.toFixed(0)} MB; abc2midi to MIDI ${secondsText(peer.seconds)}`,
        target: `${MOST_SECONDS} s, ${MOST_MEGABYTES} MB`,
        isMet: score.seconds <= MOST_SECONDS && score.megabytes <= MOST_MEGABYTES,
      },
      {
        work: 'four times the notes',
        measured: `${growth.toFixed(2)} × the time`,
        target: '4.8 ×',
        isMet: growth <= 4.8,
      },
    ];
  });
}
