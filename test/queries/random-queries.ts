// Seeded queries whose rows are the same in every correct engine.
import { Random } from '../../engine/formats/samples/random.ts';
import type { TestTable } from './query-files.ts';
import { RandomExpressions, TYPES, type Column } from './random-expressions.ts';

interface Relation {
  sql: string;
  columns: Column[];
}

const SIZES = { t: 40, u: 16, v: 5 };
const COLUMNS = { k: 'integer', i: 'integer', n: 'number', s: 'text', d: 'date', b: 'boolean' };

export function randomTables(seed: number): TestTable[] {
  const make = new RandomExpressions(new Random(seed), () => '');
  const fields = Object.entries(COLUMNS).map(([name, type]) => ({ name, type }));
  const row = () => fields.map(({ type }) => (make.random.chance(0.18) ? null : make.value(type)));
  return Object.entries(SIZES).map(([name, size]) => {
    // A row of nothing but commas would be read as a blank line.
    const rows = Array.from({ length: size }, row).filter((cells) => cells.some(Boolean));
    return { name, fields, rows: [...rows, rows[0]] };
  });
}

class RandomQueries {
  private readonly make: RandomExpressions;
  private readonly random: Random;
  private readonly named: Relation[] = [];
  private aliases = 0;
  private subqueries = 0;
  private outer: Column[] = [];

  constructor(seed: number) {
    this.random = new Random(seed);
    this.make = new RandomExpressions(this.random, (...asked) => this.subquery(...asked));
  }

  /** Runs `write` with columns of the queries around in reach. */
  private within<Result>(outer: Column[], write: () => Result): Result {
    const before = this.outer;
    // An aggregate of the query around is bound differently in each dialect.
    this.outer = [...before, ...outer.filter((column) => /^\w+\.\w+$/.test(column.sql))];
    const result = write();
    this.outer = before;
    return result;
  }

  private subquery(types: string[], oneRow: boolean, outer: Column[]): string {
    const { make, random } = this;
    if (++this.subqueries > 3) return `SELECT ${types.map((type) => make.leaf(type, []))}`;
    return this.within(random.chance(0.7) ? outer : [], () => {
      const { sql, columns } = this.table(random.chance(0.5) ? 1 : 0);
      const values = types.map((type) => make.expression(type, columns, 1));
      const rest = `FROM ${sql}${this.where(columns)}`;
      if (!oneRow) return `SELECT ${values} ${rest}`;
      // With a column of its own, an aggregate belongs to the subquery.
      const own = `CASE WHEN ${columns[0].sql} IS NULL OR true THEN ${values} END`;
      const count = types[0] === 'integer' && random.chance(0.5);
      return make.pick([
        `SELECT ${count ? 'count(*)' : `max(${own})`} ${rest}`,
        `SELECT ${count ? `count(${own}) + 1` : `min(${own})`} ${rest} HAVING count(*) < 4`,
        `SELECT ${values} AS only_value ${rest} ORDER BY 1 DESC LIMIT 1`,
      ]);
    });
  }

  /** A term that ties a subquery's rows to the query around it. */
  private tie(columns: Column[]): string {
    const { sql, type } = this.make.pick(this.outer);
    const operator = this.make.pick(['=', '=', '=', '<=>', '<', '<>']);
    return `(${this.make.expression(type, columns, this.random.below(2))} ${operator} ${sql})`;
  }

  private table(depth: number): Relation {
    const alias = `r${++this.aliases}`;
    const stored = Object.entries(COLUMNS).map(([sql, type]) => ({ sql, type }));
    const tables = ['t', 'u', 'u', 'v'].map((sql) => ({ sql, columns: stored }));
    const nested = depth > 0 && this.random.chance(0.5) ? this.query(depth - 1) : undefined;
    const { sql, columns } = nested ?? this.make.pick([...tables, ...this.named, ...this.named]);
    return {
      sql: `${nested ? `(${sql})` : sql} AS ${alias}`,
      columns: columns.map((column) => ({ ...column, sql: `${alias}.${column.sql}` })),
    };
  }

  private join(left: Relation, depth: number): Relation {
    const { make, random } = this;
    if (random.chance(0.15)) return this.lateral(left);
    const right = this.table(depth);
    const both = [...left.columns, ...right.columns];
    const type = make.pick(['INNER', 'INNER', 'LEFT', 'RIGHT', 'FULL', 'LEFT SEMI', 'LEFT ANTI']);
    const before = this.subqueries;
    // DuckDB takes no subquery in the ON of an outer join, not even a constant one.
    const plain = (write: () => string) => {
      for (let sql = write(); ; sql = write()) if (!sql.includes('SELECT')) return sql;
    };
    const equality = () => {
      const shared = right.columns.filter((c) =>
        left.columns.some((other) => other.type === c.type),
      );
      const key = make.pick(shared)?.type ?? 'boolean';
      const levels = random.chance(0.3) ? 1 : 0;
      return `${make.expression(key, left.columns, levels)} = ${make.expression(key, right.columns, levels)}`;
    };
    const other = () => `(${make.condition(make.pick([both, left.columns, right.columns]), 1)})`;
    const keys = make.several(random.chance(0.1) ? 0 : 1, random.chance(0.2) ? 2 : 1, () =>
      plain(equality),
    );
    const terms = [...keys, ...make.several(keys.length > 0 ? 0 : 1, 1, () => plain(other))];
    this.subqueries = before;
    const sql = `${left.sql} ${type} JOIN ${right.sql} ON ${terms.join(' AND ')}`;
    return { sql, columns: /SEMI|ANTI/.test(type) ? left.columns : both };
  }

  private lateral(left: Relation): Relation {
    const alias = `r${++this.aliases}`;
    const { sql, columns } = this.within(left.columns, () => this.query(0));
    return {
      sql: `${left.sql} ${this.make.pick(['', 'LEFT '])}JOIN LATERAL (${sql}) AS ${alias} ON true`,
      columns: [...left.columns, ...columns.map((c) => ({ ...c, sql: `${alias}.${c.sql}` }))],
    };
  }

  private from(depth: number): Relation {
    let relation = this.table(depth);
    for (let joins = 0; joins < 2 && this.random.chance(0.3); joins++)
      relation = this.join(relation, depth);
    return relation;
  }

  private where(columns: Column[], keyword = 'WHERE'): string {
    const { make, random } = this;
    const one = () => `(${make.condition(columns)})`;
    const ties =
      keyword === 'WHERE' && this.outer.length > 0
        ? make.several(0, random.chance(0.3) ? 2 : 1, () => this.tie(columns))
        : [];
    // Lenient forms, so that most queries still have rows after several levels of filters.
    const forms = [
      one,
      () => make.subqueryTest(columns),
      () => `(${one()} OR ${one()} OR ${one()})`,
      () => `(${one()} IS NOT FALSE)`,
    ];
    const terms = [
      ...ties,
      ...make.several(0, random.chance(0.3) ? 0 : random.chance(0.15) ? 2 : 1, () =>
        make.pick(forms)(),
      ),
    ];
    return terms.length > 0 ? ` ${keyword} ${terms.join(' AND ')}` : '';
  }

  private ordering(keys: string[]): string {
    const direction = () => this.make.pick(['', '', ' DESC', ' NULLS LAST', ' DESC NULLS FIRST']);
    return `ORDER BY ${keys.map((key) => key + direction()).join(', ')}`;
  }

  private value(columns: Column[], type = this.make.pick(TYPES)): Column {
    return { sql: this.make.expression(type, columns), type };
  }

  /** Calls that go by position share one order over every column, in which only equal rows tie. */
  private windows(columns: Column[], top: boolean): Column[] {
    const { make } = this;
    const some = (least) => make.several(least, 2, () => make.pick(columns).sql);
    const partition = () => some(0).join(', ').replace(/^./, 'PARTITION BY $&');
    const total = `${partition()} ${this.ordering([...some(0), ...columns.map((c) => c.sql)])}`;
    const frames = ['1 PRECEDING', 'UNBOUNDED PRECEDING', 'BETWEEN 2 PRECEDING AND 1 FOLLOWING'];
    frames.push(
      'BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING',
      'BETWEEN 3 PRECEDING AND 2 PRECEDING',
    );
    const over = ({ sql, type }: Column, window: string) => ({
      sql: `${sql} OVER (${window})`,
      type,
    });
    const integer = (sql) => ({ sql, type: 'integer' });
    const shift = () => {
      const { sql, type } = make.pick(columns);
      const rest = make.pick(['', ', 2', `, 1, ${make.leaf(type, [])}`]);
      return { sql: `${make.pick(['lag', 'lead'])}(${sql}${rest})`, type };
    };
    const forms = [
      () => over(integer(make.pick(['row_number()', 'row_number()', 'ntile(3)'])), total),
      () =>
        over(
          integer(make.pick(['rank()', 'dense_rank()'])),
          `${partition()} ${this.ordering(some(1))}`,
        ),
      () => over(shift(), total),
      () => over(make.aggregate(columns, top, true), `${total} ROWS ${make.pick(frames)}`),
      () =>
        over(
          make.aggregate(columns, top, true),
          `${partition()} ${make.pick(['', this.ordering(some(1))])}`,
        ),
    ];
    return make.several(1, 2, () => make.pick(forms)());
  }

  private groupingSets(keys: string[]): string {
    const some = () => `(${keys.filter(() => this.random.chance(0.5))})`;
    const forms = [
      () => `ROLLUP(${keys})`,
      () => `CUBE(${keys})`,
      () => `${keys[0]}, ROLLUP(${keys.toReversed()})`,
      () => `GROUPING SETS ((${keys}), ${this.make.several(1, 3, some)})`,
    ];
    return this.make.pick(forms)();
  }

  private select(depth: number, top: boolean, types?: string[]): Relation {
    const { make, random } = this;
    const { sql: from, columns } = this.from(depth);
    const prefix = `c${++this.aliases}_`;
    const shape = types ? 'plain' : make.pick(['plain', 'plain', 'group', 'group', 'window']);
    const reach = shape === 'plain' && random.chance(0.3) ? [...columns, ...this.outer] : columns;
    let items =
      types?.map((type) => this.value(reach, type)) ?? make.several(1, 3, () => this.value(reach));
    let rest = this.where(columns);
    if (shape === 'window') items.push(...this.windows(columns, top));
    if (shape === 'group') {
      const hasSets = random.chance(0.3);
      const keys = hasSets
        ? [...new Set(make.several(1, 3, () => make.pick(columns)))]
        : items.slice(random.below(2));
      const exact = () => make.aggregate(columns, false);
      items = [...keys, ...make.several(1, 3, () => make.aggregate(columns, top))];
      if (hasSets) {
        items.push({ sql: `grouping(${make.pick(keys).sql})`, type: 'integer' });
        // Over no rows, Spark gives no grand total.
        rest += ` GROUP BY ${this.groupingSets(keys.map((key) => key.sql))} HAVING count(*) > 0`;
      } else if (keys.length > 0)
        rest += ` GROUP BY ${keys.map((_, i) => make.pick([i + 1, `${prefix}${i}`]))}`;
      if (!hasSets && random.chance(0.3)) rest += this.where([exact(), exact()], 'HAVING');
    }
    const distinct =
      random.chance(0.2) && items.every((item) => item.type !== 'inexact') ? 'DISTINCT ' : '';
    const list = items.map((item, i) => `${item.sql} AS ${prefix}${i}`).join(', ');
    const outputs = items.map(({ type }, i) => ({ sql: `${prefix}${i}`, type }));
    return { sql: `SELECT ${distinct}${list} FROM ${from}${rest}`, columns: outputs };
  }

  private query(depth: number, top = false): Relation & { ordered: boolean } {
    const { make, random } = this;
    const unites = random.chance(0.25);
    const first = this.select(depth, top && !unites);
    const { columns } = first;
    let { sql } = first;
    if (unites)
      sql += ` ${make.pick(['UNION', 'UNION', 'INTERSECT', 'EXCEPT'])} ${make.pick(['', 'ALL '])}${
        this.select(
          depth,
          false,
          columns.map((c) => c.type),
        ).sql
      }`;
    const last = columns.at(-1);
    if (last.type === 'integer' && sql.includes(' OVER ') && random.chance(0.6)) {
      sql = `SELECT * FROM (${sql}) WHERE ${last.sql} ${make.pick(['<=', '<', '='])} ${1 + random.below(3)}`;
    }
    const ordered = random.chance(top ? 0.5 : 0.15) && columns.every((c) => c.type !== 'inexact');
    if (ordered) sql += ` ${this.ordering([make.pick(columns).sql, ...columns.map((c) => c.sql)])}`;
    if (ordered && random.chance(0.6))
      sql += ` LIMIT ${1 + random.below(12)}${make.pick(['', '', ' OFFSET 2'])}`;
    return { sql, columns, ordered };
  }

  statement(): { sql: string; ordered: boolean } {
    if (!this.random.chance(0.2)) return this.query(2, true);
    const shared = this.query(1);
    this.named.push({ sql: 'w', columns: shared.columns });
    const { sql, ordered } = this.query(1, true);
    return { sql: `WITH w AS (${shared.sql}) ${sql}`, ordered };
  }
}

export function randomQuery(seed: number): { sql: string; ordered: boolean } {
  return new RandomQueries(seed).statement();
}
