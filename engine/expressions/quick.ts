import { canFail } from './can-fail.ts';
import { operandsOf, type Expression } from './tree.ts';

/** Each of these is a kernel, or takes no longer than one on any value. */
const QUICK =
  /^([-+*=<>]+|and|or|not|in|is(not)?null|like|substring|right|[lr]?trim|instr|split_part|lower|upper|length|year|month|startswith|endswith|contains)$/;

function hasQuickParts(node: Expression): boolean {
  const isQuick =
    node.kind === 'call'
      ? QUICK.test(node.name)
      : ['reference', 'column', 'literal', 'cast', 'case'].includes(node.kind);
  const parses = node.kind === 'cast' && (node.type === 'text' || node.operand.type === 'text');
  return isQuick && !parses && operandsOf(node).every(hasQuickParts);
}

/** Whether an expression cannot fail and costs little, so that it may be evaluated for rows that do not need it. */
export function isQuick(expression: Expression): boolean {
  return hasQuickParts(expression) && !canFail(expression);
}
