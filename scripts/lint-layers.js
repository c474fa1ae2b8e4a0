// ESLint rules for the engine's layout: imports point down its layers, and no folders form a cycle.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

/** @typedef {import('eslint').Rule.RuleModule} Rule */
/** @typedef {{ folder: string, from: string, to: string }} Crossing */

const RELATIVE_IMPORT = /(?:from|import)\s*\(?['"](\.[^'"]*)['"]/g;

/**
 * The innermost folder that holds both files, and the entry of it that holds each.
 * @param {string} root
 * @param {string} file
 * @param {string} specifier
 * @returns {Crossing}
 */
function crossingOf(root, file, specifier) {
  const from = relative(root, file).split(sep);
  const to = relative(root, join(dirname(file), specifier)).split(sep);
  let depth = 0;
  while (depth < from.length - 1 && from[depth] === to[depth]) depth++;
  return { folder: from.slice(0, depth).join('/'), from: from[depth] ?? '', to: to[depth] ?? '' };
}

/**
 * A rule that judges every relative import, those of types and those on first use too.
 * @param {(crossing: Crossing) => string | undefined} faultOf
 * @param {string} root
 * @returns {Rule}
 */
function importRule(root, faultOf) {
  return {
    create(context) {
      /** @param {import('eslint').Rule.Node} node */
      const check = (node) => {
        const source = 'source' in node ? node.source : undefined;
        if (source?.type !== 'Literal' || !String(source.value).startsWith('.')) return;
        const message = faultOf(crossingOf(root, context.physicalFilename, String(source.value)));
        if (message) context.report({ node, message });
      };
      return {
        ImportDeclaration: check,
        ImportExpression: check,
        ExportAllDeclaration: check,
        ExportNamedDeclaration: check,
      };
    },
  };
}

/**
 * For each entry of each folder under `engine`, the entries beside it that it imports from.
 * @param {string} root
 */
function importGraph(root) {
  /** @type {Map<string, Set<string>>} */
  const graph = new Map();
  for (const name of readdirSync(join(root, 'engine'), { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.ts') || name.endsWith('.test.ts')) continue;
    const file = join(root, 'engine', name);
    for (const [, specifier = ''] of readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)) {
      const { folder, from, to } = crossingOf(root, file, specifier);
      graph.set(`${folder}/${from}`, (graph.get(`${folder}/${from}`) ?? new Set()).add(to));
    }
  }
  return graph;
}

/**
 * The shortest way back from what is imported to what imports it, if there is one.
 * @param {Map<string, Set<string>>} graph
 * @param {Crossing} crossing
 */
function wayBack(graph, { folder, from, to }) {
  const ways = new Map([[to, [to]]]);
  for (const [entry, way] of ways) {
    for (const next of graph.get(`${folder}/${entry}`) ?? []) {
      if (!ways.has(next)) ways.set(next, [...way, next]);
    }
  }
  return ways.get(from);
}

/** @param {string} entry */
const isFolder = (entry) => !entry.endsWith('.ts');

/**
 * @param {string} root
 * @param {Record<string, string[][]>} layers For some folders, their sub-folders from the bottom up.
 * @returns {import('eslint').ESLint.Plugin}
 */
export function layoutPlugin(root, layers) {
  /** @type {Map<string, Set<string>> | undefined} */
  let graph;

  const down = importRule(root, ({ folder, from, to }) => {
    if (folder === '') return 'The engine imports nothing from outside itself.';
    const rungs = layers[folder];
    if (!rungs || !isFolder(from) || !isFolder(to)) return undefined;
    const [upper = -1, lower = -1] = [from, to].map((entry) =>
      rungs.findIndex((rung) => rung.includes(entry)),
    );
    if (Math.min(upper, lower) < 0)
      return `Give ${upper < 0 ? from : to} a layer in eslint.config.js.`;
    return lower < upper ? undefined : `Imports point down only, and ${to} is not below ${from}.`;
  });

  // Files of one folder may import each other, as the parts of a recursive parser must.
  const acyclic = importRule(root, (crossing) => {
    if (!isFolder(crossing.from) && !isFolder(crossing.to)) return undefined;
    const way = wayBack((graph ??= importGraph(root)), crossing);
    return way && `A cycle in ${crossing.folder}: ${[crossing.from, ...way].join(' > ')}.`;
  });

  return { rules: { down, acyclic } };
}
