// DataFrames, as Spark has them. A library describes each step in SQL (protocol.ts), and steps.ts binds
// it at once over the frames before, so a mistake is found on its own line. An action optimises the
// whole plan and runs it as any query. names.ts, nullability.ts and show.ts are there for Spark's text.
import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { batchRows } from '../../../../columns/values.ts';
import type { InputFile } from '../../../../formats/csv/index.ts';
import type { StoredInput } from '../../../../formats/stored/source.ts';
import type { StoredTable } from '../../../../formats/stored/stored-table.ts';
import { StagelightError } from '../../../../model/errors.ts';
import { describeFields, sqlTypeName } from '../../../../model/sql-type.ts';
import { typeOfText } from '../../../../model/type-text.ts';
import { optimize } from '../../../../plan/index.ts';
import { newField } from '../../../../plan/logical/columns.ts';
import type { LogicalPlan, PlanOf, Query } from '../../../../plan/logical/logical.ts';
import { printQuery } from '../../../../plan/logical/print-plan.ts';
import { embedQuery } from '../../../../plan/logical/traversal.ts';
import { queryContext, type Catalog } from '../../../../sql/bind/context.ts';
import { bindQuery } from '../../../../sql/bind/query.ts';
import { withEnoughRows } from '../../../../sql/bind/recursion.ts';
import { relationOf, sameName, type BoundRelation } from '../../../../sql/bind/scope.ts';
import { checkPlanSize } from '../../../../sql/bind/size-limits.ts';
import { bindScript } from '../../../../sql/bind/statements.ts';
import { parseSql, tablesRead } from '../../../../sql/index.ts';
import { quoted } from '../../../../sql/near-miss.ts';
import { refuse } from '../../../../sql/refusal.ts';
import { decodeColumns, encodeColumns, typedFields } from '../rows.ts';
import { frameOf, rowsOf, withPlan, type Frame } from './frame.ts';
import { withLegacyTimes } from './legacy-times.ts';
import { withoutAnsi } from './lenient.ts';
import { discard, LibraryCalls, type Asking, type Store } from './library-calls.ts';
import { Namer } from './names.ts';
import { Nullabilities } from './nullability.ts';
import { OwnCalls, withDrawsAsColumns } from './own-calls.ts';
import { hasChosenPartitions, withSeenDivisions } from './partitions.ts';
import type { FrameField, FrameRequest, FrameSettings, FrameStep } from './protocol.ts';
import { addedTable, confirmedTable, filesOf, readFiles, type Surroundings } from './read.ts';
import { Saving } from './save.ts';
import { showText } from './show.ts';
import { SparkOrder } from './spark-order.ts';
import * as steps from './steps.ts';
import { refuseTimestamps, refuseZonedCall } from './time-zone.ts';

export interface Answer {
  value?: unknown;
  parts?: Uint8Array[];
}

const limited = (input: LogicalPlan, count: number | null, offset = 0): LogicalPlan => {
  return { kind: 'limit', input, count, offset, fields: input.fields };
};

export class Frames implements steps.Binder {
  private readonly frames: Frame[] = [];
  /** Those of the run's own tables that SQL has named. */
  private readonly confirmed = new Map<string, BoundRelation>();
  private readonly views = new Map<string, BoundRelation>();
  private readonly subqueries: LogicalPlan[] = [];
  private readonly nullabilities = new Nullabilities(this.subqueries);
  private readonly calls = new OwnCalls();
  private readonly cached = new Map<number, StoredTable>();
  private acting: Asking<Answer> | undefined;
  private settings: FrameSettings = { isAnsi: true, shufflePartitions: 200 };

  constructor(private readonly around: Surroundings) {}

  async answer(request: FrameRequest, parts: Uint8Array[]): Promise<Answer> {
    switch (request.do) {
      case 'make': {
        const frame = await this.make(request.step, parts, request.line);
        this.checkSize(frame);
        return { value: [this.frames.push(frame) - 1, frame.columns.map(({ name }) => name)] };
      }
      case 'describe':
        return { value: this.describe(this.frame(request.frame)) };
      case 'files':
        return { value: filesOf(this.query(this.frame(request.frame).plan), this.around) };
      case 'explain':
        return { value: printQuery(this.query(rowsOf(this.frame(request.frame)))) };
      case 'unpersist':
        this.around.session.unpersist({ root: this.frame(request.frame).plan, subqueries: [] });
        break;
      case 'act':
        this.acting = this.act(request);
        return this.resume();
      case 'resume':
        return this.resume();
      case 'view': {
        const name = request.name.toLowerCase();
        if (request.frame === undefined) this.views.delete(name);
        else this.views.set(name, relationOf(rowsOf(this.frame(request.frame))));
        break;
      }
      case 'function': {
        const { name, key, shown, type } = request;
        this.calls.functions.set(name.toLowerCase(), { key, shown, type: typeOfText(type) });
        break;
      }
      case 'annotate':
        this.frame(request.frame).columns[request.column]!.metadata = request.metadata;
        break;
      case 'settings':
        this.settings = request.settings;
    }
    return {};
  }

  frame(id: number): Frame {
    const frame = this.frames[id];
    if (!frame) throw new StagelightError('invalid-request', `There is no DataFrame ${id}.`);
    return frame;
  }

  context(source: string) {
    const shownName = (name: string) => this.calls.functions.get(name)?.shown;
    const catalog: Catalog = {
      tables: new Map([...this.confirmed, ...this.views]),
      parameter: (name, span) => refuse(`There is no argument ${quoted(name)}.`, span),
      nameOf: (term, place) => new Namer(place, shownName).column(term),
      textIsDouble: !this.settings.isAnsi,
      ownCall: (call, place) => {
        if (this.settings.timeZone) refuseZonedCall(call, this.settings.timeZone);
        return this.calls.bind(call, place);
      },
    };
    return queryContext(catalog, source, this.subqueries);
  }

  private async make(step: FrameStep, [part]: Uint8Array[], line?: number): Promise<Frame> {
    const { session } = this.around;
    const declare = (key: unknown, fields: FrameField[]) =>
      this.nullabilities.declared.set(
        key,
        fields.map(({ nullability }) => nullability ?? { nullable: true }),
      );
    switch (step.kind) {
      case 'read': {
        const schema = step.schema && typedFields(step.schema);
        const lines = step.lines === undefined ? undefined : await this.fileOf(step.lines, line);
        return frameOf(await readFiles(step, schema, this.around, line, lines));
      }
      case 'sql':
        return frameOf(await this.sql(step.sql, line));
      case 'rows': {
        const fields = typedFields(step.fields);
        const rows = batchRows(decodeColumns(part!, describeFields(fields)));
        declare(rows, step.fields);
        const { partitions } = step;
        return frameOf({ kind: 'values', rows, partitions, fields: fields.map(newField) });
      }
      case 'written':
        declare(step.table, step.fields);
        session.addTable(step.table, {
          ...(session.tables[step.table] as StoredInput),
          keepsParts: true,
        });
        return frameOf(session.table(step.table).root);
      case 'join':
        return steps.joined(this, step);
      case 'union':
      case 'intersect':
      case 'except':
        return steps.combined(this, step);
    }
    const input = this.frame(step.input);
    switch (step.kind) {
      case 'select':
        return steps.select(this, input, step.items, step.rest);
      case 'filter':
        return steps.filtered(this, input, step.sql);
      case 'sort':
        return steps.sorted(this, input, step.sql, step.local);
      case 'drop':
        return steps.without(this, input, step.sql);
      case 'limit':
        return withPlan(input, limited(input.plan, step.count, step.offset));
      case 'alias': {
        const same = withPlan(input, input.plan);
        if (step.name === undefined) return same;
        const named = same.columns.map((column) => ({ ...column, table: step.name }));
        return { plan: input.plan, columns: named, keys: [], dropped: [] };
      }
      case 'persist': {
        const { root } = session.persist({ root: rowsOf(input), subqueries: [] }, 'rows');
        const label = step.listed ? `DataFrame${line ? ` at line ${line}` : ''}` : undefined;
        return steps.overColumns(input, { ...(root as PlanOf<'persist'>), label });
      }
      case 'broadcast':
        return withPlan(input, { kind: 'broadcast', input: input.plan, fields: input.plan.fields });
      case 'repartition':
        return steps.repartitioned(input, step);
    }
  }

  private async fileOf(frame: number, line?: number): Promise<InputFile> {
    const plan = () => this.query(rowsOf(this.frame(frame)));
    const { batches } = await this.around.session.collect({ plan, name: 'Read the lines', line });
    const path = join(this.around.newFolder(), 'lines');
    await writeFile(
      path,
      batches.map((batch) => `${batchRows(batch).join('\n')}\n`),
    );
    return { path, name: 'lines' };
  }

  /** A loop that joins a frame with itself doubles its plan each time. */
  private checkSize({ plan }: Frame): void {
    try {
      checkPlanSize(plan, this.subqueries, { start: 0, end: 0 });
    } catch {
      const message =
        'This DataFrame has too many steps. Call localCheckpoint() on an earlier one, as in each turn of a loop.';
      throw new StagelightError('invalid-job', message);
    }
  }

  private async sql(text: string, line?: number): Promise<LogicalPlan> {
    const script = parseSql(text);
    for (const read of tablesRead(script)) {
      const name = this.around.given.find((table) => sameName(table, read));
      if (name === undefined || this.views.has(name.toLowerCase())) continue;
      const rows = await confirmedTable(this.around.session, name, line);
      this.confirmed.set(name.toLowerCase(), relationOf(rows));
    }
    const context = this.context(text);
    const isPlain = script.gives === 'rows' && script.definitions.length === 0;
    return isPlain ? bindQuery(script.query, context) : bindScript(script, context).root;
  }

  private describe(frame: Frame): FrameField[] {
    const rows = rowsOf(frame);
    const known = this.nullabilities.of(this.calls.hasDraws ? withDrawsAsColumns(rows) : rows);
    return rows.fields.map(({ name, type }, i) => {
      const { metadata } = frame.columns[i]!;
      return { name, type: sqlTypeName(type), nullability: known[i]!, metadata };
    });
  }

  /** `isSeen` says whether the program can tell the partitions of its rows. */
  private query(plan: LogicalPlan, isSeen = false): Query {
    const read: LogicalPlan[] = [];
    const root = embedQuery({ root: plan, subqueries: this.subqueries }, read);
    if (this.settings.timeZone)
      refuseTimestamps({ root, subqueries: read }, this.settings.timeZone);
    const ready = (whole: LogicalPlan) => {
      const divided = withSeenDivisions(whole, isSeen && whole === root);
      const written = this.settings.hasLegacyTimes ? withLegacyTimes(divided) : divided;
      const one = this.settings.isAnsi ? written : withoutAnsi(written);
      return this.calls.hasDraws ? withDrawsAsColumns(one) : one;
    };
    return optimize(withEnoughRows({ root: ready(root), subqueries: read.map(ready) }));
  }

  private async resume(): Promise<Answer> {
    const next = await this.acting!.next();
    if (!next.done) return { value: { wanted: next.value } };
    return { value: { value: next.value.value }, parts: next.value.parts };
  }

  private async *act({ frame, name, line, action }: FrameRequest & { do: 'act' }): Asking<Answer> {
    const { session, paths } = this.around;
    const rows = rowsOf(this.frame(frame));
    const store: Store = async (query, job) => {
      const result = basename(this.around.newFolder());
      return (await session.store(result, { plan: () => query, name: job, line })).table;
    };
    const order = new SparkOrder(session.tables, this.settings.shufflePartitions);
    const isSmall = order.isSmall({ root: rows, subqueries: [] });
    const library = new LibraryCalls(this.around, store, this.cached, isSmall);
    const collect = async (query: Query) =>
      (await session.collect({ plan: () => query, name, line })).batches;
    const resolved = (plan: LogicalPlan, isSeen = true) =>
      library.resolve(order.of(this.query(plan, isSeen)));
    let answer: Answer = {};
    if (action.kind === 'expose') {
      const query = yield* resolved(rows);
      session.setView(action.view, () => query);
      return answer;
    } else if (action.kind === 'collect') {
      const batches = await collect(yield* resolved(rows, isSmall));
      answer = { value: batches.map(({ length }) => length), parts: batches.map(encodeColumns) };
    } else if (action.kind === 'checkpoint') {
      const table = await store(yield* resolved(rows), name);
      const keepsParts = hasChosenPartitions(rows, session.tables);
      const read = addedTable(session, 'a checkpoint', { kind: 'stored', table, keepsParts });
      this.nullabilities.declared.set(read.table, this.nullabilities.of(rows));
      answer = { value: this.frames.push(steps.overColumns(this.frame(frame), read)) - 1 };
    } else if (action.kind === 'show') {
      const batches = await collect(yield* resolved(limited(rows, action.rows + 1), isSmall));
      answer = { value: showText(rows.fields, batches.flatMap(batchRows), action) };
    } else {
      const isDivided = hasChosenPartitions(rows, session.tables);
      const saving = new Saving(action, rows, paths, isDivided);
      if (!saving.isWanted) return answer;
      const table = await store(yield* resolved(saving.plan(), isDivided), name);
      library.tables.push(table);
      const saved = await saving.write(table);
      session.emit({ type: 'files-saved', path: paths.shown(saving.folder), ...saved });
    }
    library.tables.forEach(discard);
    return answer;
  }
}
