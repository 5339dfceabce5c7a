// Changes to bundled libraries that shorten their start, and leave their results as they are.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Plugin } from 'esbuild';

/** By file of a package, each text and what replaces it. A text that is not there exactly once fails the build. */
const CHANGES: Record<string, readonly (readonly [text: string, replacement: string])[]> = {
  // The build has saved its analysis of the grammar, and this leaves out the code for that.
  'chevrotain/lib/src/parse/parser/parser.js': [
    ['this.TRACE_INIT("performSelfAnalysis",', 'if (false) this.TRACE_INIT("performSelfAnalysis",'],
    ['that.initContentAssist();', ''],
    ['that.initGastRecorder(config);', 'that.RECORDING_PHASE = false;'],
    ['that.initLooksAhead(config);', 'that.maxLookahead = config.maxLookahead;'],
    [
      '    LooksAhead,\n',
      '    class { getKeyForAutomaticLookahead(kind, occurrence) { return kind | occurrence; } },\n',
    ],
    ['    ContentAssist,\n    GastRecorder,\n', ''],
  ],
  // To copy 250 methods takes longer than to inherit them.
  'chevrotain/lib/src/parse/parser/utils/apply_mixins.js': [
    [
      'baseCtors.forEach(',
      'return void baseCtors.reduce((heir, base) => (Object.setPrototypeOf(heir.prototype, base.prototype), base), derivedCtor); baseCtors.forEach(',
    ],
  ],
  // Most tokens have no category to work out.
  'chevrotain/lib/src/scan/tokens_public.js': [
    ['import { augmentTokenTypes,', 'import { assignTokenDefaultProps, augmentTokenTypes,'],
    [
      'augmentTokenTypes([tokenType]);',
      '(tokenType.CATEGORIES?.length ? augmentTokenTypes : assignTokenDefaultProps)([tokenType]);',
    ],
  ],
  // Of its tables of times, pitches, filters and curves, with 330,000 entries, a piece reads a few.
  'spessasynth_core/dist/index.js': [
    ['i < timecentLookupTable.length;', 'i < 0;'],
    [
      'return timecentLookupTable[',
      'if (timecentLookupTable[timecents - MIN_TIMECENT] === 0) timecentLookupTable[timecents - MIN_TIMECENT] = Math.pow(2, timecents / 1200); return timecentLookupTable[',
    ],
    ['i < absoluteCentLookupTable.length;', 'i < 0;'],
    [
      'return absoluteCentLookupTable[',
      'const at = cents - MIN_ABS_CENT | 0; absoluteCentLookupTable[at] ||= 440 * Math.pow(2, (MIN_ABS_CENT + at - 6900) / 1200); return absoluteCentLookupTable[',
    ],
    ['for (let i = 8e3; i < 13500; i++)', 'for (let i = 0; i < 0; i++)'],
    // Hardly any sample needs clipping.
    ['decoded[i] = Math.max(-1,', 'if (decoded[i] < -1 || decoded[i] > .999) decoded[i] = Math.max(-1,'],
    [
      'for (let value = 0; value < MODULATOR_RESOLUTION; value++) MODULATOR_TRANSFORMS[',
      'for (let value = 0; value < 0; value++) MODULATOR_TRANSFORMS[',
    ],
    [
      'return MODULATOR_TRANSFORMS[',
      `if (Number.isInteger(rawValue) && rawValue >= 0 && rawValue < MODULATOR_RESOLUTION)
        return Math.fround(getModulatorCurveValue(transformType, this.curveType, rawValue / MODULATOR_RESOLUTION));
      return MODULATOR_TRANSFORMS[`,
    ],
  ],
  // These copy a byte or a sample at a time, before V8 has made such loops fast.
  'stb-vorbis/dist/index.js': [
    [
      'Uint8Array.from(g,C=>C.charCodeAt(0))',
      'globalThis.Buffer?.from(g,"latin1")??Uint8Array.from(g,C=>C.charCodeAt(0))',
    ],
    ['for(let w=0;w<i;w++)', 'if(D===1)G.set(s);else for(let w=0;w<i;w++)'],
  ],
};

export const withQuickerLibraries: Plugin = {
  name: 'with-quicker-libraries',
  setup(bundler) {
    bundler.onResolve({ filter: /^lodash-es$/ }, () => ({
      path: resolve('scripts/lighter-lodash.ts'),
      sideEffects: false,
    }));
    for (const [file, changes] of Object.entries(CHANGES)) {
      bundler.onLoad({ filter: new RegExp(`node_modules.${file.replaceAll('/', '.')}$`) }, ({ path }) => ({
        contents: changes.reduce(
          (source, [text, replacement]) => {
            const parts = source.split(text);
            if (parts.length !== 2) throw new Error(`${file} has changed: look for ${text}`);
            return parts.join(replacement);
          },
          readFileSync(path, 'utf8'),
        ),
      }));
    }
  },
};
