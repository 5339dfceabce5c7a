// Writes grammar/ from the parser's own rules. With --check, fails if the files there are stale.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { StaccatoGrammar } from '../src/syntax/grammar.js';
import { toEbnf } from './grammar/ebnf.js';
import { toRailroadPage } from './grammar/railroad.js';
import { rulesOf } from './grammar/rules.js';
import { toTextMate } from './grammar/textmate.js';

const rules = rulesOf(new StaccatoGrammar());
const files = {
  'grammar/staccato.ebnf': toEbnf(rules),
  'grammar/railroad.html': toRailroadPage(rules),
  'grammar/staccato.tmLanguage.json': toTextMate(),
};

for (const [path, content] of Object.entries(files)) {
  if (!process.argv.includes('--check')) writeFileSync(path, content);
  else if (!existsSync(path) || readFileSync(path, 'utf8') !== content) {
    console.error(`${path} is stale: run npm run grammar`);
    process.exitCode = 1;
  }
}
