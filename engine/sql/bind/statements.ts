// A job's statements. Its views are WITH queries to the statements after them.
import type { Value } from '../../columns/batch.ts';
import { sqlTypeName } from '../../model/sql-type.ts';
import { newField } from '../../plan/logical/columns.ts';
import type { LogicalPlan, Query } from '../../plan/logical/logical.ts';
import { keepFields } from '../../plan/logical/nodes.ts';
import { printQuery } from '../../plan/logical/print-plan.ts';
import { optimize } from '../../plan/index.ts';
import { quoted } from '../near-miss.ts';
import { refuse } from '../refusal.ts';
import type { Definition, Script } from '../syntax.ts';
import type { QueryContext } from './context.ts';
import { bindQuery, withQuery, withTable } from './query.ts';
import { withEnoughRows } from './recursion.ts';
import { sameName, uniqueNames } from './scope.ts';

function withUniqueNames(plan: LogicalPlan): LogicalPlan {
  const names = uniqueNames(plan.fields.map((field) => field.name));
  if (plan.fields.every((field, i) => field.name === names[i])) return plan;
  const fields = plan.fields.map((field, i) => ({ ...field, name: names[i]! }));
  return keepFields(plan, fields);
}

/** `given` has the job's own tables, which a view may hide until it is dropped. */
function define(context: QueryContext, definition: Definition, given: QueryContext): QueryContext {
  if (definition.kind === 'cache') {
    bindQuery(definition.query, context);
    return context;
  }
  const { text, span } = definition.name;
  const find = ({ tables }: QueryContext) =>
    [...tables].find(([name]) => sameName(name, text))?.[1];
  const isView = find(context) !== find(given);
  if (definition.kind === 'drop') {
    if (!isView && !definition.mayBeMissing) refuse(`There is no view ${quoted(text)}.`, span);
    return withTable(context, text, find(given));
  }
  if (isView && definition.ifExists === 'refuse') {
    refuse(`There is a view ${quoted(text)} already. Use CREATE OR REPLACE TEMP VIEW.`, span);
  }
  return isView && definition.ifExists === 'keep' ? context : withQuery(context, definition);
}

function textRows(names: string[], rows: Value[][]): Query {
  const fields = names.map((name) => newField({ name, type: 'text' }));
  return { root: { kind: 'values', rows, fields }, subqueries: [] };
}

export function bindScript({ definitions, query, gives }: Script, given: QueryContext): Query {
  const context = definitions.reduce((before, next) => define(before, next, given), given);
  const root = withUniqueNames(bindQuery(query, context));
  const planned = withEnoughRows({ root, subqueries: context.subqueries });
  switch (gives) {
    case 'rows':
      return planned;
    case 'columns': {
      const rows = root.fields.map(({ name, type }) => [name, sqlTypeName(type), null]);
      return textRows(['col_name', 'data_type', 'comment'], rows);
    }
    case 'plan':
      return textRows(
        ['plan'],
        printQuery(optimize(planned))
          .split('\n')
          .map((line) => [line]),
      );
  }
}
