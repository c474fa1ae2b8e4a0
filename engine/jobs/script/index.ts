// A map/reduce script as a driver: map each partition, shuffle the pairs by key, and reduce. The
// script runs in a sandbox unless it is trusted. harness/ calls its functions, here and on clusters.
import { tuneForUserCode } from '../../backends/local/optimizer-budget.ts';
import { saveTable, type BlockLocation } from '../../formats/stored/stored-table.ts';
import type { SqlField } from '../../model/sql-type.ts';
import type { CallOf } from '../../operators/operator.ts';
import type { LogicalPlan, Query } from '../../plan/logical/logical.ts';
import { mapPartitions } from '../../plan/logical/nodes.ts';
import type { Session, StoredRows } from '../../session/index.ts';
import type { JobHost, JobDefinition } from '../kind.ts';
import { checkScript, knownCode } from './compile.ts';
import type { SCRIPT_FUNCTIONS } from './functions.ts';
import { planScript, type ScriptPlan } from './plan.ts';
import { unifyScriptFields, type ScriptField } from './result-fields.ts';

type Call = CallOf<typeof SCRIPT_FUNCTIONS>;

/** Each emitted key and value, as JSON. */
const PAIR_FIELDS: SqlField[] = [
  { name: 'key', type: 'text' },
  { name: 'value', type: 'text' },
];

function mapReduce(plan: ScriptPlan, combine: boolean, host: JobHost): Query {
  const { root, source, params } = plan;
  const script = {
    source,
    code: knownCode(source),
    params,
    trusted: host.trustScripts,
    limits: host.limits,
  };
  const map: Call = { name: 'script/map', args: { ...script, fields: root.fields, combine } };
  const reduce: Call = { name: 'script/reduce', args: script };
  const input = mapPartitions(
    root,
    { call: map, phrase: 'Map each row', verb: 'map' },
    PAIR_FIELDS,
  );
  const { fields } = input;
  const shuffled: LogicalPlan = { kind: 'repartition', input, keys: [fields[0]!.id], fields };
  const step = { call: reduce, phrase: 'Reduce each key', verb: 'reduce' };
  return { root: mapPartitions(shuffled, step, []), subqueries: plan.subqueries };
}

/** Reducers find their columns as they emit rows, so some may need rewriting to agree with the rest. */
async function withCommonFields(session: Session, { table, reports, again }: StoredRows) {
  const from = reports as ScriptField[][];
  const to = unifyScriptFields(from);
  const agrees = (part: BlockLocation[], i: number) =>
    part.length === 0 || JSON.stringify(from[i]) === JSON.stringify(to);
  if (table.parts.every(agrees)) return saveTable(table.folder, to, table.parts);

  const call: Call = { name: 'script/conform', args: { from, to } };
  const root = mapPartitions(again.root, { call, phrase: 'Give all rows the same columns' }, to);
  const plan = () => ({ ...again, root });
  return (await session.store('result', { name: 'Align columns', plan })).table;
}

export const scriptJob: JobDefinition<ScriptPlan> = {
  check: (job) => checkScript(job.source),
  plan: planScript,
  async run(session, plan, host) {
    const untune = host.trustScripts && tuneForUserCode();
    try {
      const { combine = true } = session.settings;
      const rows = await session.store('result', { plan: () => mapReduce(plan(), combine, host) });
      return { result: await withCommonFields(session, rows) };
    } finally {
      if (untune) untune();
    }
  },
  spark: async () => (await import('./spark/index.ts')).scriptOnSpark,
};
