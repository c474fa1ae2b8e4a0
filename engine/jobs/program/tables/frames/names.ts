// What Spark calls a column that has no alias: `count(1)`, `round(avg(price), 0)`, `(a + 1)`.
import { valueText } from '../../../../expressions/casts/to-text.ts';
import { hasFields } from '../../../../expressions/functions/structs.ts';
import { isInterval, isScalar, sqlTypeName, type SqlType } from '../../../../model/sql-type.ts';
import type { Place } from '../../../../sql/bind/context.ts';
import { bindExpression } from '../../../../sql/bind/expression.ts';
import { sameName } from '../../../../sql/bind/scope.ts';
import type { FrameBound, OrderingSyntax, Term, TermOf } from '../../../../sql/syntax.ts';
import { callName } from './call-names.ts';

const INFIX = /^([-+*/%=<>&|^]|<=|>=|<=>|<<|>>>?|div)$/;
const RANKING = /^(row_number|rank|dense_rank|percent_rank|ntile)$/;

function typeName(type: SqlType): string {
  if (type === 'time') return 'TIME(6)';
  if (isScalar(type)) return sqlTypeName(type).toUpperCase();
  if (type.kind === 'array') return `ARRAY<${typeName(type.item)}>`;
  if (type.kind === 'map') return `MAP<${typeName(type.key)}, ${typeName(type.value)}>`;
  return `STRUCT<${type.fields.map((field) => `${field.name}: ${typeName(field.type)}`).join(', ')}>`;
}

function literalName({ value, type }: TermOf<'literal'>): string {
  if (value === null) return 'NULL';
  if (type !== 'binary') return valueText(value, type);
  return `X'${Buffer.from(value as string, 'latin1')
    .toString('hex')
    .toUpperCase()}'`;
}

export class Namer {
  constructor(
    private readonly place: Place,
    /** Of the program's own functions. */
    private readonly shownName: (name: string) => string | undefined,
    private readonly variables: string[] = [],
  ) {}

  /** A column or a field keeps its name, also through casts. */
  column(term: Term): string {
    let inner = term;
    while (inner.kind === 'cast') inner = inner.operand;
    if (inner.kind === 'column' && !this.isBareCall(inner)) return inner.name.text;
    if (inner.kind === 'field') return this.isPath(inner) ? inner.name.text : this.of(term);
    if (term.kind === 'call' && /^(session_)?window$/.test(term.name.text)) return term.name.text;
    return this.of(term);
  }

  private isBareCall({ name: { text } }: TermOf<'column'>): boolean {
    const isColumn = () => this.place.scope.some(({ name }) => sameName(name, text));
    return /^current_(date|timestamp)$/i.test(text) && !isColumn();
  }

  private isPath(term: Term): boolean {
    return term.kind === 'column' || (term.kind === 'field' && this.isPath(term.owner));
  }

  private of(term: Term): string {
    switch (term.kind) {
      case 'literal':
        return literalName(term);
      case 'column':
        return this.isBareCall(term) ? `${term.name.text.toLowerCase()}()` : this.path(term);
      case 'field':
        return `${this.of(term.owner)}.${term.name.text}`;
      case 'star':
        return this.place.scope.flatMap(({ name, reach }) => (reach ? [] : name)).join(', ');
      case 'operator':
        return this.operator(term);
      case 'call':
        return this.call(term);
      case 'cast':
        return this.cast(term);
      case 'case': {
        const test = (when: Term) =>
          term.operand ? `(${this.of(term.operand)} = ${this.of(when)})` : this.of(when);
        const branches = term.branches.map((b) => ` WHEN ${test(b.when)} THEN ${this.of(b.then)}`);
        return `CASE${branches.join('')}${term.otherwise ? ` ELSE ${this.of(term.otherwise)}` : ''} END`;
      }
      case 'struct': {
        const fields = term.fields.map(
          ({ term: part, alias }) => this.of(part) + (alias ? ` AS ${alias.text}` : ''),
        );
        return `struct(${fields.join(', ')})`;
      }
      case 'lambda': {
        const names = term.names.map(({ text }) => text);
        const inside = new Namer(this.place, this.shownName, [...this.variables, ...names]);
        const variables = names.map(() => ', namedlambdavariable()').join('');
        return `lambdafunction(${inside.of(term.result)}${variables})`;
      }
      case 'parameter':
        return term.name;
      case 'subquery':
        return 'scalarsubquery()';
      case 'exists':
        return 'exists()';
      case 'any-row':
        return `(${this.of(term.operand)} IN (listquery()))`;
    }
  }

  private path({ table, name }: TermOf<'column'>): string {
    const isVariable = this.variables.some((known) => sameName(known, (table ?? name).text));
    if (isVariable) return `namedlambdavariable()${table ? `.${name.text}` : ''}`;
    const isTable = !table || this.place.scope.some((column) => sameName(column.table, table.text));
    return isTable ? name.text : `${table.text}.${name.text}`;
  }

  private cast(term: TermOf<'cast'>): string {
    const { operand, type, safe } = term;
    const written = this.written(term);
    if (
      /^\(*(DATE|TIME|INTERVAL)/i.test(written) &&
      operand.kind === 'literal' &&
      !isInterval(type)
    )
      return `${sqlTypeName(type).toUpperCase()} '${this.of(operand)}'`;
    return `${safe ? 'TRY_' : ''}CAST(${this.of(operand)} AS ${typeName(type)})`;
  }

  private operator({ name, args: terms }: TermOf<'operator'>): string {
    const args = terms.map((term) => this.of(term));
    const [a, b] = args;
    const [low, high] = terms.map((one) => (one.kind === 'operator' ? one.args : []));
    if (name === 'and' && low?.[0] && low[0] === high?.[0])
      return `between(${[...low, high[1]!].map((one) => this.of(one)).join(', ')})`;
    if (INFIX.test(name)) return `(${a} ${name} ${b})`;
    switch (name) {
      case 'and':
      case 'or':
        return args.reduce((left, right) => `(${left} ${name.toUpperCase()} ${right})`);
      case '<>':
        return `(NOT (${a} = ${b}))`;
      case 'in':
        return `(${a} IN (${args.slice(1).join(', ')}))`;
      case 'get_item':
        return terms[1]!.kind === 'literal' && terms[1]!.type === 'text' && this.isStruct(terms[0]!)
          ? `${a}.${b}`
          : `${a}[${b}]`;
      case '~':
        return `~${a}`;
      case 'like':
        return `${a} LIKE ${b}`;
      case 'negative':
        return `(- ${a})`;
      default:
        return callName(name, args);
    }
  }

  private isStruct(term: Term): boolean {
    try {
      return hasFields(bindExpression(term, this.place).type);
    } catch {
      // It reads a lambda's variable.
      return false;
    }
  }

  private written({ span }: Term): string {
    return this.place.context.source.slice(span.start, span.end);
  }

  private orderings(orderBy: OrderingSyntax[]): string {
    const spelt = orderBy.map(
      ({ term, descending, nullsFirst }) =>
        `${this.of(term)} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`,
    );
    return `ORDER BY ${spelt.join(', ')}`;
  }

  private call(term: TermOf<'call'>): string {
    const { text } = term.name;
    const args = term.args.map((arg) => this.of(arg));
    if (term.star)
      args.push(text === 'count' ? '1' : this.of({ ...term, kind: 'star', path: [], except: [] }));
    if (term.ignoresNulls && /^(first|last)/.test(text)) args.length = 1;
    if (/^\(*extract\s*\(/i.test(this.written(term))) return `extract(${args.join(' FROM ')})`;
    const shown = this.shownName(text);
    return [
      shown === undefined ? callName(text, args, term.distinct) : `${shown}(${args.join(', ')})`,
      term.withinGroup && `WITHIN GROUP (${this.orderings(term.withinGroup)})`,
      term.filter && `FILTER (WHERE ${this.of(term.filter)})`,
      term.over && `OVER (${this.window(text, args, term.over)})`,
    ]
      .filter(Boolean)
      .join(' ');
  }

  private window(name: string, args: string[], over: NonNullable<TermOf<'call'>['over']>): string {
    const named = this.place.deferred?.namedWindows.find((one) =>
      sameName(over.named?.text, one.name.text),
    );
    const { partitionBy, orderBy, frame } = named?.window ?? over;
    const bound = (edge: FrameBound, side: string) => {
      if (typeof edge === 'string') return edge === 'current' ? 'CURRENT ROW' : `UNBOUNDED ${side}`;
      return `${edge.sign < 0 ? '-' : ''}${this.of(edge.rows)} FOLLOWING`;
    };
    const running = 'BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW';
    let rows =
      orderBy.length > 0
        ? `RANGE ${running}`
        : 'ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING';
    if (RANKING.test(name)) rows = `ROWS ${running}`;
    if (name === 'lag' || name === 'lead') {
      const offset = `${(name === 'lag' ? -1 : 1) * Number(args[1] ?? 1)} FOLLOWING`;
      rows = `ROWS BETWEEN ${offset} AND ${offset}`;
    }
    if (frame)
      rows = `${frame.unit.toUpperCase()} BETWEEN ${bound(frame.start, 'PRECEDING')} AND ${bound(frame.end, 'FOLLOWING')}`;
    return [
      partitionBy.length > 0 && `PARTITION BY ${partitionBy.map((key) => this.of(key)).join(', ')}`,
      orderBy.length > 0 && this.orderings(orderBy),
      rows,
    ]
      .filter(Boolean)
      .join(' ');
  }
}
