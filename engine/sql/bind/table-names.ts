import { sameName } from './scope.ts';
import type { QuerySyntax, FromItem, Script } from '../syntax.ts';

const isQuery = (node: object): node is QuerySyntax => 'body' in node;
const isTable = (node: object): node is Extract<FromItem, { kind: 'table' }> =>
  'kind' in node && node.kind === 'table';

/** The tables that a query reads from outside itself and `known`, in the order it names them. */
export function tablesReadBy(query: QuerySyntax, known: string[] = []): string[] {
  const found: string[] = [];
  const seen = new Set<object>();
  // A stack in place of recursion, because a chain of operators may be of any length.
  const waiting: [node: unknown, withNames: string[]][] = [[query, known]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [node, outside] = next;
    if (typeof node !== 'object' || node === null || seen.has(node)) continue;
    seen.add(node);
    if (isTable(node)) {
      const { text } = node.name;
      if (![...outside, ...found].some((name) => sameName(name, text))) found.push(text);
      continue;
    }
    const defined = isQuery(node) ? node.with : [];
    const seenBy = (i: number) => [...outside, ...defined.slice(0, i).map(({ name }) => name.text)];
    const inside = defined.length > 0 ? seenBy(defined.length) : outside;
    for (const part of Object.values(node).reverse()) {
      if (part !== defined) waiting.push([part, inside]);
    }
    for (let i = defined.length - 1; i >= 0; i--) {
      const { query, mostLevels } = defined[i]!;
      waiting.push([query, seenBy(mostLevels === undefined ? i : i + 1)]);
    }
  }
  return found;
}

/** The tables that a job has to be given. */
export function tablesRead({ definitions, query }: Script): string[] {
  const found: string[] = [];
  let views: string[] = [];
  for (const definition of definitions) {
    if ('query' in definition) found.push(...tablesReadBy(definition.query, [...views, ...found]));
    if (definition.kind === 'view') views.push(definition.name.text);
    if (definition.kind === 'drop') views = views.filter((v) => !sameName(v, definition.name.text));
  }
  return [...found, ...tablesReadBy(query, [...views, ...found])];
}
