import { namedParameters } from '../../expressions/index.ts';
import { literal, type Expression } from '../../expressions/tree.ts';
import { suggest } from '../near-miss.ts';
import { refuse } from '../refusal.ts';
import type { TermOf } from '../syntax.ts';
import type { Place } from './context.ts';
import { bindExpression } from './expression.ts';
import { sameName } from './scope.ts';

/** A call's arguments in order: those that were given so, and then each that is named, or its default. */
export function withNamedArguments(
  call: TermOf<'call'>,
  given: Expression[],
  place: Place,
): Expression[] {
  if (!call.named) return given;
  const parameters = namedParameters(call.name.text);
  const names = parameters.map(([name]) => name);
  const args: (Expression | undefined)[] = [...given];
  for (const { name, term } of call.named) {
    const at = names.findIndex((parameter) => sameName(parameter, name.text));
    if (at < 0)
      refuse(
        `${call.name.text} has no parameter ${name.text}. ${suggest(name.text, names, 'parameters')}`,
        name.span,
      );
    if (args[at]) refuse(`The parameter ${name.text} is given twice.`, name.span);
    args[at] = bindExpression(term, place);
  }
  return parameters.map(([name, fallback], i) => {
    if (!args[i] && fallback === undefined)
      refuse(`${call.name.text} needs its parameter ${name}.`, call.span);
    return args[i] ?? literal(fallback ?? null, 'text');
  });
}
