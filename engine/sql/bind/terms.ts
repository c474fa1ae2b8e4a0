import type { Term, TermOf } from '../syntax.ts';

/** Every term of one kind in any piece of syntax, but for those of its subqueries. */
export function termsIn<Kind extends Term['kind']>(kind: Kind, syntax: unknown): TermOf<Kind>[] {
  const found: TermOf<Kind>[] = [];
  const seen = new Set<object>();
  // A stack in place of recursion, because a chain of operators may be of any length.
  for (const waiting = [syntax]; waiting.length > 0;) {
    const node = waiting.pop();
    if (typeof node !== 'object' || node === null || seen.has(node) || 'body' in node) continue;
    seen.add(node);
    if ('kind' in node && node.kind === kind && 'span' in node) found.push(node as TermOf<Kind>);
    const parts: unknown[] = Object.values(node);
    const span = 'span' in node && node.span;
    for (let i = parts.length - 1; i >= 0; i--)
      if (typeof parts[i] === 'object' && parts[i] !== span) waiting.push(parts[i]);
  }
  return found;
}
