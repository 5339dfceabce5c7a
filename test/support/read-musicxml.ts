import { SaxesParser } from 'saxes';

// A reader of MusicXML that shares no code with the writer.

interface XmlNode {
  name: string;
  attributes: Record<string, string>;
  text: string;
  children: XmlNode[];
}

export function parseXml(xml: string): XmlNode {
  const open: XmlNode[] = [{ name: '', attributes: {}, text: '', children: [] }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const node = { name, attributes, text: '', children: [] };
    open.at(-1).children.push(node);
    open.push(node);
  });
  parser.on('text', (text) => (open.at(-1).text += text));
  parser.on('closetag', () => open.pop());
  parser.write(xml).close();
  return open[0];
}

export function all(node: XmlNode, name: string, found: XmlNode[] = []) {
  for (const child of node.children) {
    if (child.name === name) found.push(child);
    else all(child, name, found);
  }
  return found;
}
const number = (node: XmlNode, name: string) => Number(all(node, name)[0]?.text ?? 0);
const has = (node: XmlNode, name: string, type?: string) =>
  all(node, name).some(({ attributes }) => !type || attributes.type === type);

const TYPES = 'long breve whole half quarter eighth 16th 32nd 64th 128th 256th 512th 1024th'.split(' ');
const printedLength = (note: XmlNode) =>
  2 ** (2 - TYPES.indexOf(all(note, 'type')[0].text)) *
  (2 - 0.5 ** all(note, 'dot').length) *
  ((number(note, 'normal-notes') || 1) / (number(note, 'actual-notes') || 1));

function channelOf(head: XmlNode, note: XmlNode) {
  const lowerHand = number(note, 'staff') === 2 ? /hands-(\d+)/.exec(head.attributes.id)?.[1] : undefined;
  return Number(lowerHand ?? number(head, 'midi-channel')) - 1;
}

/** The sounding notes, in whole notes, and whatever does not add up. */
export function readMusicXml(xml: string) {
  const root = parseXml(xml);
  const [notes, faults, ends] = [[], [], new Set()];
  for (const part of all(root, 'part')) {
    const head = all(root, 'score-part').find(({ attributes }) => attributes.id === part.attributes.id);
    const drums = new Map(
      all(head, 'midi-instrument').map((node) => [node.attributes.id, number(node, 'midi-unpitched') - 1]),
    );
    const whole = 4 * number(part, 'divisions');
    const tied = new Map();
    let [barStart, barLength, shift] = [0, 0, 0];
    for (const measure of all(part, 'measure')) {
      const fault = (text) => faults.push(`${part.attributes.id} bar ${measure.attributes.number}: ${text}`);
      let [now, last, longest] = [0, 0, 0];
      for (const node of measure.children) {
        if (has(node, 'time')) barLength = (whole * number(node, 'beats')) / number(node, 'beat-type');
        if (has(node, 'transpose')) shift = 12 * number(node, 'octave-change') + number(node, 'chromatic');
        if (node.name === 'backup') now -= number(node, 'duration');
        if (node.name === 'forward') now += number(node, 'duration');
        longest = Math.max(longest, now);
        if (node.name !== 'note' || has(node, 'grace')) continue;
        const [length, voice] = [number(node, 'duration'), number(node, 'voice')];
        if (!Number.isInteger(length) || length <= 0) fault(`a duration of ${length}`);
        if (has(node, 'type') && Math.abs(whole * printedLength(node) - length) > 1e-6) fault('a wrong printed value');
        if (!has(node, 'chord')) [last, now] = [now, now + length];
        longest = Math.max(longest, now);
        if (has(node, 'rest')) continue;
        const pitch = has(node, 'unpitched')
          ? drums.get(all(node, 'instrument')[0].attributes.id)
          : 12 * (number(node, 'octave') + 1) +
            'C D EF G A B'.indexOf(all(node, 'step')[0].text) +
            number(node, 'alter') +
            shift;
        const [start, key] = [(barStart + last) / whole, `${voice} ${pitch}`];
        if (has(node, 'tie', 'stop') !== (tied.get(key)?.end === start)) fault(`a broken tie on ${pitch}`);
        const note = has(node, 'tie', 'stop')
          ? tied.get(key)
          : notes[notes.push({ channel: channelOf(head, node), pitch, start }) - 1];
        note.end = (barStart + last + length) / whole;
        if (has(node, 'tie', 'start')) tied.set(key, note);
        else tied.delete(key);
      }
      if (longest > barLength) fault(`${longest} for ${barLength}`);
      barStart += longest;
    }
    if (tied.size > 0) faults.push('a tie is left open');
    ends.add(barStart / whole);
  }
  return { root, notes, faults: ends.size === 1 ? faults : [...faults, 'the parts end apart'] };
}
