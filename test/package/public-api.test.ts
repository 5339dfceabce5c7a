import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { helpOf, ROOT } from '../helpers.js';

// What is recorded here has been promised to users. Add to it with `npx vitest -u`; never take from it.

const TYPES = join(ROOT, 'dist/types');
const ENTRIES = Object.entries(manifest.exports).flatMap(([name, { types }]) =>
  types ? [{ name: join('jjz', name), path: join(ROOT, types) }] : [],
);

test('the exports, and every declaration that they lead to, are as recorded', async () => {
  const program = ts.createProgram(
    ENTRIES.map(({ path }) => path),
    { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] },
  );
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const declarations = new Set<ts.Node>();
  const reach = (symbol?: ts.Symbol) => {
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const node of target?.declarations ?? []) {
      const statement = ts.isVariableDeclaration(node) ? node.parent.parent : node;
      const isOwn = ts.isStatement(statement) && statement.getSourceFile().fileName.startsWith(TYPES);
      if (!isOwn || declarations.has(statement)) continue;
      declarations.add(statement);
      const visit = (child) =>
        void (ts.isIdentifier(child) ? reach(checker.getSymbolAtLocation(child)) : child.forEachChild(visit));
      visit(statement);
    }
  };
  const lists = ENTRIES.map(({ name, path }) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));
    exported.forEach(reach);
    return `# ${name}\n${exported
      .map((symbol) => symbol.name)
      .sort()
      .join('\n')}\n`;
  });
  const texts = Array.from(declarations, (node) =>
    printer
      .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      .replace(/^(?:export )?(?:declare )?|\n\s*private (?!constructor).*/g, ''),
  );
  await expect(`${lists.join('\n')}\n# Declarations\n${texts.sort().join('\n')}\n`).toMatchFileSnapshot(
    'public-api/library.txt',
  );
});

test('the commands and their flags are as recorded', async () => {
  const commands = helpOf('')
    .stdout.split('Commands:')[1]
    .split('\n\n')[0]
    .match(/(?<=^ {2})(?!help)\w+/gm);
  const flags = commands.map((name) =>
    [name, ...(helpOf(name).stdout.match(/(?<=^ {2})-(?!h,).*?(?= {2}|$)/gm) ?? [])].join('\n  '),
  );
  await expect(`${flags.join('\n')}\n`).toMatchFileSnapshot('public-api/commands.txt');
});
