import type { XmlElement } from './element.js';

/** What can be heard in a performance and is not played, with the elements that write it. */
const UNPLAYED: Readonly<Record<string, string>> = {
  'trills, turns and mordents':
    'trill-mark turn delayed-turn inverted-turn delayed-inverted-turn vertical-turn inverted-vertical-turn shake mordent ' +
    'inverted-mordent schleifer haydn wavy-line other-ornament',
  tremolos: 'tremolo',
  articulations:
    'staccato staccatissimo spiccato tenuto detached-legato accent strong-accent soft-accent stress unstress',
  fermatas: 'fermata',
  'breaths and caesuras': 'breath-mark caesura',
  arpeggios: 'arpeggiate',
  'slides and bends': 'glissando slide bend scoop plop doit falloff',
  'crescendos and diminuendos': 'wedge',
  'chord symbols and figured bass': 'harmony figured-bass',
  'swing marks': 'swing',
  'mutes and pizzicatos': 'string-mute harmon-mute mute snap-pizzicato stopped',
  'octave doublings': 'double',
};

const KINDS = new Map(
  Object.entries(UNPLAYED).flatMap(([kind, names]) => names.split(' ').map((name) => [name, kind])),
);
const TEMPO_WORDS = /^\s*(?:(?:poco|molto)\s+)?(?:rit|rall|accel|stringendo|allarg)/i;

/** Finds, anywhere inside an element, what is not played. */
export function findUnplayed(element: XmlElement, found: (kind: string, offset: number) => void): void {
  const { name, text, attributes, offset } = element;
  const kind =
    KINDS.get(name) ??
    (name === 'words' && TEMPO_WORDS.test(text) ? 'gradual changes of tempo' : undefined) ??
    (name === 'words' && /^\s*(?:cresc|decresc|dim)/i.test(text) ? KINDS.get('wedge') : undefined) ??
    (attributes.pizzicato === 'yes' ? KINDS.get('mute') : undefined);
  if (kind !== undefined) found(kind, offset);
  for (const child of element.children) findUnplayed(child, found);
}
