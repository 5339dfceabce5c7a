import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of src/ may import only from those before it. */
const LAYERS = [
  'theory',
  'diagnostics',
  'lexer',
  'syntax',
  'notes',
  'listeners',
  'score',
  'parser',
  'notation',
  'readers',
  'writers',
  'transform',
  'written',
  'compose',
  'backing',
  'editor',
  'sequence',
  'playback',
  'synthesis',
  'notepad',
  'io',
  'devices',
  'players',
  'live',
  'repl',
  'servers',
  'cli',
];
/** From this one on, Node's own modules may be used. The rest runs in a browser. */
const FIRST_NODE_LAYER = LAYERS.indexOf('io');

for (const entry of readdirSync(new URL('src', import.meta.url), { withFileTypes: true }))
  if (entry.isDirectory() && !LAYERS.includes(entry.name)) throw new Error(`give src/${entry.name} a place in LAYERS`);

const ENTRY_POINTS = { regex: '^(\\.\\./)+(index|node|live|backing)\\.js$', message: 'Entry points are for users.' };

const oneWayImports = LAYERS.map((layer, index) => {
  const later = LAYERS.slice(index + 1).map((name) => ({
    group: [`../**/${name}/**`],
    message: 'Imports point one way.',
  }));
  const node = index < FIRST_NODE_LAYER ? [{ group: ['node:*'], message: 'The core runs in a browser.' }] : [];
  const nodeGlobals = index < FIRST_NODE_LAYER ? ['process', 'Buffer'] : [];
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [...later, ...node, ENTRY_POINTS] }],
      'no-restricted-syntax': [
        'error',
        ...LAYERS.slice(index + 1).map((name) => ({
          selector: `ImportExpression[source.value=/^\\.\\.\\x2f(\\.\\.\\x2f)*${name}\\x2f/]`,
          message: 'Imports point one way.',
        })),
      ],
      'no-restricted-globals': ['error', ...nodeGlobals],
    },
  };
});

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['bin/*.js'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['{src,scripts,bench}/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  oneWayImports,
  {
    files: ['src/backing/styles/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [{ regex: '^\\.\\./(?!kit\\.js$)|^[^.]', message: "A built-in style has only what a user's has." }],
        },
      ],
    },
  },
);
