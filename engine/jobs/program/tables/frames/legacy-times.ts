// With `spark.sql.legacy.timeParserPolicy` at LEGACY, a number in a date may have any width, and whatever
// follows the pattern is ignored. Both are had by cutting the text, and parsing it by a looser pattern.
import { resolveCall } from '../../../../expressions/index.ts';
import { literal, mapOperands, type Expression } from '../../../../expressions/tree.ts';
import { literalText } from '../../../../expressions/type-rules.ts';
import type { LogicalPlan } from '../../../../plan/logical/logical.ts';
import { mapExpressions, rewriteUp } from '../../../../plan/logical/traversal.ts';

const PARSERS = /^((try_)?to_(date|timestamp)|(to_)?unix_timestamp)$/;
const PIECES = /([a-zA-Z])\1*|'[^']*'|./g;

/** A regular expression for the text that a piece of a pattern reads. */
function textOf(piece: string): string {
  if (/^(M{3,}|E+|a)$/.test(piece)) return '[A-Za-z]+';
  if (/^[yMdHhmsS]/.test(piece)) return String.raw`\d+`;
  if (/^[a-zA-Z]/.test(piece)) return String.raw`\S+`;
  return piece.replaceAll("'", '').replace(/[^\w\s]/g, String.raw`\$&`);
}

function legacy(written: Expression): Expression {
  const call = mapOperands(written, legacy);
  if (call.kind !== 'call' || !PARSERS.test(call.name) || call.args[0]?.type !== 'text')
    return call;
  const pieces = call.args[1] && literalText(call.args[1])?.match(PIECES);
  if (!pieces) return call;
  // Numbers that touch are told apart only by their widths.
  const isApart = (i: number) => !/^[a-zA-Z]/.test(pieces[i] ?? '');
  const pattern = pieces.map((piece, i) =>
    /^([MdHhms])\1$/.test(piece) && isApart(i - 1) && isApart(i + 1) ? piece[0] : piece,
  );
  const cut = [String.raw`^\s*(${pieces.map(textOf).join('')}).*`, '$1'];
  const text = resolveCall('regexp_replace', [call.args[0], ...cut.map((t) => literal(t, 'text'))]);
  return resolveCall(call.name, [text, literal(pattern.join(''), 'text')]);
}

export function withLegacyTimes(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => mapExpressions(node, legacy));
}
