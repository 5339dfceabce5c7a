import { JjzError } from '../diagnostics/diagnostic.js';

export interface DecodedText {
  readonly text: string;
  /** Whether the bytes were no Unicode, so that Windows-1252 had to be assumed. */
  readonly isLegacy: boolean;
}

/** Windows-1252's bytes 128 to 159. Node 20's TextDecoder takes them for Latin-1 control codes. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^MThd\0|^RIFF....RMID/s, 'a MIDI file'],
  [/^RIFF....WAVE|^OggS\0|^fLaC|^ID3[^ -~]/s, 'an audio file'],
  [/^PK[^ -~]{2}/, 'a zip archive or a word processor’s document'],
  [/^%PDF-/, 'a PDF file'],
  [/^\x89PNG|^\xff\xd8\xff|^GIF8[79]a/, 'an image'],
  [/^\{\\rtf/, 'rich text (RTF)'],
];

const SAMPLE = 8192;

/** The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252. */
export function decodeText(bytes: Uint8Array, name: string): DecodedText {
  const head = String.fromCharCode(...bytes.subarray(0, 16));
  const format = SIGNATURES.find(([signature]) => signature.test(head))?.[1];
  if (format !== undefined) throw new JjzError(`${name} is ${format}, not Staccato text`);
  const decoded = decodeAny(bytes);
  if (decoded === undefined || looksBinary(decoded.text))
    throw new JjzError(`${name} is binary data, not Staccato text`);
  // DOS editors end a file with Ctrl-Z.
  return decoded.text.endsWith('\x1a') ? { ...decoded, text: decoded.text.slice(0, -1) } : decoded;
}

function decodeAny(bytes: Uint8Array): DecodedText | undefined {
  const encoding = wideEncoding(bytes) ?? 'utf-8';
  try {
    const text = encoding.startsWith('utf-32')
      ? decodeUtf32(bytes, encoding === 'utf-32le')
      : new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return { text, isLegacy: false };
  } catch {
    if (encoding !== 'utf-8') return undefined;
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    const latin1 = Buffer.from(bytes.subarray(hasMark ? 3 : 0)).toString('latin1');
    return { text: latin1.replace(UTF_8_OR_BYTE, decodeSequence), isLegacy: true };
  }
}

/** One stray byte in a UTF-8 file must not spoil its other letters. Windows-1252 text hardly ever has such sequences. */
const UTF_8_OR_BYTE = /[\xc2-\xd3][\x80-\xbf]|[\xe1-\xef][\x80-\xbf]{2}|\xf0[\x80-\xbf]{3}|[\x80-\x9f]/g;

function decodeSequence(bytes: string): string {
  return bytes.length > 1 ? Buffer.from(bytes, 'latin1').toString() : WINDOWS_1252.charAt(bytes.charCodeAt(0) - 128);
}

/** By the byte-order mark, or else by the zero bytes that ASCII has in a wide encoding. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? 'utf-32le' : 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0 && second === 0 && third === 0xfe && fourth === 0xff) return 'utf-32be';
  const sample = bytes.subarray(0, SAMPLE);
  const zerosAt = (parity: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (!sample.includes(0)) return undefined;
  if (zerosAt(1) > sample.length / 4) return 'utf-16le';
  return zerosAt(0) > sample.length / 4 ? 'utf-16be' : undefined;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const signs: string[] = [];
  for (let at = 4; at < bytes.length; at += 4) signs.push(String.fromCodePoint(view.getUint32(at, littleEndian)));
  return signs.join('');
}

/** Text has no NUL, and few other control codes; random bytes are a tenth control codes. */
function looksBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE);
  const controls = sample.match(/[^\P{Cc}\t-\r\u0085]/gu)?.length ?? 0;
  const hasLyricOrTitle = /'|#|:title\(|:composer\(/i.test(sample) && !/[\x80-\xff]/.test(sample);
  return text.includes('\0') || (controls > 1 + sample.length / 25 && !hasLyricOrTitle);
}
