// Numbers are quarters, so sums and products are exact and may be compared, grouped and sorted.
// Whatever is rounded, such as a mean, has the type `inexact` and is only ever selected.
import type { Random } from '../../engine/formats/samples/random.ts';

export const TYPES = ['integer', 'number', 'text', 'date', 'boolean', 'decimal'];

export interface Column {
  sql: string;
  type: string;
}

const WORDS = ['a', 'ab', 'abc', 'B', 'b a', 'cab', 'é', 'zz top', 'x,y'];

export class RandomExpressions {
  readonly random: Random;
  /** Gives a query of one column for each type, which may read the `outer` columns. */
  private readonly subquery: (types: string[], oneRow: boolean, outer: Column[]) => string;

  constructor(random: Random, subquery: RandomExpressions['subquery']) {
    this.random = random;
    this.subquery = subquery;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.random.below(items.length)];
  }

  several<Item>(least: number, most: number, make: () => Item): Item[] {
    return Array.from({ length: least + this.random.below(most - least + 1) }, make);
  }

  /** A value as CSV spells it. */
  value(type: string): string {
    const { random } = this;
    if (type === 'integer') return String(random.below(9) - 2);
    if (type === 'number') return ((random.below(33) - 8) / 4).toFixed(2);
    if (type === 'date') return `202${random.below(3)}-0${1 + random.below(3)}-2${random.below(3)}`;
    return type === 'text' ? this.pick(WORDS) : String(random.chance(0.5));
  }

  literal(type: string): string {
    if (type === 'decimal') return ((this.random.below(600) - 100) / 100).toFixed(2);
    if (type === 'number') return `${this.value(type)}e0`;
    if (type === 'integer' || type === 'boolean') return this.value(type);
    return `${type === 'date' ? 'DATE ' : ''}'${this.value(type)}'`;
  }

  leaf(type: string, columns: Column[]): string {
    const fitting = columns.filter((column) => column.type === type);
    if (fitting.length > 0 && this.random.chance(0.92)) return this.pick(fitting).sql;
    // No file has a decimal column.
    if (type === 'decimal' && columns.length > 0 && this.random.chance(0.8))
      return `CAST(${this.leaf(this.pick(['integer', 'number']), columns)} AS DECIMAL(9,2))`;
    const spelt =
      { decimal: 'DECIMAL(6,2)', integer: 'BIGINT', number: 'DOUBLE', text: 'STRING' }[type] ??
      type;
    return `CAST(${this.random.chance(0.1) ? 'NULL' : this.literal(type)} AS ${spelt})`;
  }

  expression(type: string, columns: Column[], depth = 2): string {
    if (depth === 0 || this.random.chance(type === 'boolean' ? 0.08 : 0.45))
      return this.leaf(type, columns);
    const of = (other = type) => this.expression(other, columns, depth - 1);
    if (this.random.chance(0.05)) return `(${this.subquery([type], true, columns)})`;
    const general = [
      () => `CASE WHEN ${of('boolean')} THEN ${of()}${this.pick(['', ` ELSE ${of()}`])} END`,
      () => `coalesce(${of()}, ${of()})`,
      () => `nullif(${of()}, ${of()})`,
    ];
    const divisor = this.leaf('integer', columns);
    const forms = {
      integer: [
        () => `(${of()} ${this.pick(['+', '-'])} ${of()})`,
        () => `(${of()} * ${this.literal(type)})`,
        () => `(${of()} % 3)`,
        () => `CASE WHEN ${divisor} <> 0 THEN ${of()} % ${divisor} END`,
        () => `abs(${of()})`,
        () => `length(${of('text')})`,
        () => `${this.pick(['year', 'month', 'day'])}(${of('date')})`,
      ],
      number: [
        () => `(${of()} ${this.pick(['+', '-'])} ${of(this.pick(['integer', 'number']))})`,
        () => `(${of('integer')} / 4)`,
        () => `(- ${of()})`,
      ],
      decimal: [
        () => `(${of()} ${this.pick(['+', '-'])} ${of()})`,
        () => `CAST(${of()} * ${this.literal(type)} AS DECIMAL(12,3))`,
        () => `(${of()} % 0.75)`,
        () => `round(${of()}, 1)`,
        () => `abs(${of()})`,
      ],
      text: [
        () => `${this.pick(['upper', 'lower', 'reverse'])}(${of()})`,
        () => `(${of()} || ${of()})`,
        () => `substring(${of()}, ${1 + this.random.below(2)}, 2)`,
        () => `CAST(${of(this.pick(['integer', 'date']))} AS STRING)`,
      ],
      date: [],
      boolean: Array(12).fill(() => `(${this.condition(columns, depth)})`),
    }[type];
    return this.pick([...general, ...forms])();
  }

  /** Its NULL is Spark's false, so it is only for where the two are alike. */
  subqueryTest(columns: Column[]): string {
    const types = this.several(1, this.random.chance(0.2) ? 2 : 1, () => this.pick(TYPES));
    const operands = types.map((type) => this.expression(type, columns, 1));
    const rows = this.subquery(types, false, types.length > 1 ? [] : columns);
    const not = this.pick(['', 'NOT ']);
    if (this.random.chance(0.3)) return `${not}EXISTS (${rows})`;
    // To DuckDB a row with a NULL is never surely absent.
    if (types.length > 1) return `(${operands.join(', ')}) IN (${rows})`;
    const quantified = `${this.pick(['<', '>=', '<>', '='])} ${this.pick(['ANY', 'ALL'])}`;
    return `${operands[0]} ${this.random.chance(0.7) ? `${not}IN` : quantified} (${rows})`;
  }

  condition(columns: Column[], depth = 2): string {
    const type =
      this.random.chance(0.9) && columns.length > 0 ? this.pick(columns).type : 'integer';
    const of = (other = type) => this.expression(other, columns, depth - 1);
    const not = this.pick(['', '', 'NOT ']);
    const operator = () => this.pick(['=', '<>', '<', '<=', '>', '>=', '<=>']);
    const divisor = this.leaf('integer', columns);
    return this.pick([
      () => `${of()} ${operator()} ${of()}`,
      () => `${of()} ${operator()} ${this.literal(type)}`,
      () => `${of('integer')} ${operator()} ${of('number')}`,
      () => `${of()} IS ${this.pick(['', 'NOT '])}NULL`,
      () => `${of()} ${not}BETWEEN ${of()} AND ${of()}`,
      () =>
        `${of()} ${not}IN (${this.several(1, 4, () => this.literal(type))}${this.pick(['', '', ', NULL'])})`,
      () => `coalesce(${this.subqueryTest(columns)}, false)`,
      () => `${of('text')} ${not}LIKE '${this.pick(['a%', '%b', '_', '%a%'])}'`,
      () => `${of('boolean')} AND ${of('boolean')}`,
      () => `${of('boolean')} OR ${of('boolean')}`,
      () => `NOT ${of('boolean')}`,
      () => `${divisor} <> 0 AND ${of('integer')} % ${divisor} = 0`,
    ])();
  }

  /** In a window there is no DISTINCT, and the frame follows. */
  aggregate(columns: Column[], inexact: boolean, windowed = false): Column {
    const any = this.pick(TYPES);
    const numeric = this.pick(['integer', 'number']);
    const of = (type) => this.expression(type, columns, 1);
    const distinct = !windowed && this.random.chance(0.25) ? 'DISTINCT ' : '';
    const forms = [
      () => ['count(*)', 'integer'],
      () => [`count(${distinct}${of(any)})`, 'integer'],
      () => [`sum(${distinct}${of(numeric)})`, numeric],
      () => [`sum(${distinct}CAST(${of('decimal')} AS DECIMAL(12,3)))`, 'decimal'],
      () => [`${this.pick(['min', 'max'])}(${of(any)})`, any],
      () => [`median(${of('number')})`, 'number'],
      () => [`percentile_approx(${of(numeric)}, ${this.pick([0, 0.25, 0.5, 1])})`, numeric],
    ];
    const statistics = ['avg', 'stddev_samp', 'stddev_pop', 'var_samp', 'var_pop'];
    const rounded = [
      () => [`${this.pick(statistics)}(${distinct}${of(numeric)})`, 'inexact'],
      () => [`percentile(${of('number')}, 0.3)`, 'inexact'],
    ];
    if (!windowed && this.random.chance(0.08)) {
      const collect = `${this.pick(['collect_list', 'collect_set'])}(${of('text')})`;
      return { sql: `nullif(array_join(sort_array(${collect}), '/'), '')`, type: 'text' };
    }
    const [call, type] = this.pick(inexact ? [...forms, ...rounded] : forms)();
    const filter = this.random.chance(0.2) ? ` FILTER (WHERE ${this.condition(columns, 1)})` : '';
    return { sql: call + filter, type };
  }
}
