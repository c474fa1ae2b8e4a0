// Turns a module into the body of a function, which imports with `$$import` and sets `$$main`.
import type {
  ExportDefaultDeclaration,
  Identifier,
  ImportDeclaration,
  Node,
  Program,
} from 'estree';
import type { Edits } from './edits.ts';

const refuse = (message: string, node: Node) =>
  Object.assign(new Error(message), { line: node.loc!.start.line });

function importsOf({ source, specifiers }: ImportDeclaration): string {
  const from = JSON.stringify(source.value);
  if (specifiers.length === 0) return `$$import(${from}, '*');`;
  const declarations = specifiers.map((one) => {
    const name =
      one.type === 'ImportSpecifier'
        ? (one.imported as Identifier).name
        : one.type === 'ImportDefaultSpecifier'
          ? 'default'
          : '*';
    return `${one.local.name} = $$import(${from}, '${name}')`;
  });
  return `const ${declarations.join(', ')};`;
}

/** Gives an expression for the default export. */
function exportDefault(node: ExportDefaultDeclaration, edits: Edits): string {
  const { declaration } = node;
  const [start, end] = node.range!;
  const isNamed = declaration.type === 'FunctionDeclaration' && declaration.id;
  edits.replace(start, start + 'export'.length, '');
  const keyword = start + edits.original(start, end).indexOf('default');
  edits.replace(keyword, keyword + 'default'.length, isNamed ? '' : 'const $$default =');
  if (isNamed) return declaration.id!.name;
  edits.insert(end, ';');
  return '$$default';
}

export function rewriteModule(tree: Program, edits: Edits): void {
  let main: string | undefined;
  for (const node of tree.body) {
    const [start, end] = node.range!;
    if (node.type === 'ImportDeclaration') edits.replace(start, end, importsOf(node));
    else if (node.type === 'ExportDefaultDeclaration') main = exportDefault(node, edits);
    else if (node.type === 'ExportAllDeclaration') throw refuse('a program is one file', node);
    else if (node.type === 'ExportNamedDeclaration') {
      if (node.source) throw refuse('a program is one file', node);
      edits.replace(start, node.declaration?.range![0] ?? end, ';');
      const named = node.specifiers.find((one) => (one.exported as Identifier).name === 'default');
      if (named) main = (named.local as Identifier).name;
    }
  }
  if (!main) throw new Error('it must have `export default function main(sc, args)`');
  edits.insert(tree.range![1], `;$$main = ${main};`, 1);
}
