import type { Batch, Column, TextColumn } from '../../columns/batch.ts';
import { batchBytes } from '../../columns/codec.ts';
import { dictionaryOf, dictionarySize, entryText } from '../../columns/dictionary.ts';
import { compactText, trimColumn } from '../../columns/select.ts';
import { valueReader } from '../../functions/kernels/rowwise.ts';
import type { Field } from '../../model/data-type.ts';
import type { StepOf } from '../../plan/steps.ts';
import type { Json, Run } from '../../script/harness/protocol.ts';
import { sortKey } from '../../script/harness/sort-key.ts';
import { conformBatch } from '../../script/result-fields.ts';
import { ResultRows } from '../../script/result-rows.ts';
import type { Sink, TaskContext } from '../operator.ts';
import { Sort } from '../sort/sort.ts';
import { finishScript, startScript } from './prepare.ts';

// Little at a time: it must fit in a sandbox, which also measures progress by these reads.
const PAIRS_PER_READ = 1024;
const CHARACTERS_PER_READ = 2 ** 20;

/** Keeps batches until they are wanted, on disk once they pass half of the operator's memory. */
function backlog(context: TaskContext): (batch: Batch) => () => Batch {
  let bytes = 0;
  return ({ length, columns }) => {
    const batch = { length, columns: columns.map(trimColumn) };
    bytes += batchBytes(batch);
    if (bytes <= context.memoryBytes / 2) return () => batch;
    const stored = context.spill(batch);
    return () => stored.load();
  };
}

function sortKeysOf(keys: TextColumn): Column {
  const { codes, dictionary } = compactText(keys);
  const texts = Array.from({ length: dictionarySize(dictionary) }, (_, code) =>
    sortKey(JSON.parse(entryText(dictionary, code)) as Json),
  );
  return { kind: 'text', codes, dictionary: dictionaryOf(texts), nulls: null };
}

function* runsOf(sorted: (() => Batch)[]): Generator<Run[], undefined> {
  for (let load; (load = sorted.shift());) {
    const { length, columns } = load();
    const keys = columns[0] as TextColumn;
    const valueAt = valueReader(columns[1]!);
    for (let row = 0; row < length;) {
      const end = Math.min(row + PAIRS_PER_READ, length);
      const groups: [string, string[]][] = [];
      for (let size = 0; row < end && size < CHARACTERS_PER_READ; row++) {
        const key = entryText(keys.dictionary, keys.codes[row]!);
        const value = valueAt(row) as string;
        if (groups.at(-1)?.[0] === key) groups.at(-1)![1].push(value);
        else groups.push([key, [value]]);
        size += value.length;
      }
      yield groups.map(([key, values]) => [key, `[${values.join()}]`]);
    }
  }
}

/** The result's types are only known after its last row, so its batches wait for that. */
function reduce(
  step: StepOf<'script-reduce'>,
  runs: Iterator<Run[], undefined>,
  next: Sink,
  context: TaskContext,
) {
  const keep = backlog(context);
  const result = new ResultRows();
  const written: { load: () => Batch; fields: Field[] }[] = [];
  const task = startScript(
    step,
    { params: step.params, columns: [], combine: false },
    {
      readRuns: () => runs.next().value ?? [],
      writeRows: (rows) =>
        written.push({ load: keep(result.toBatch(rows)), fields: result.fields }),
    },
  );
  task.run((harness) => harness.reduce());
  finishScript(task, context);

  const { fields } = result;
  context.declareFields(fields);
  if (fields.length > 0) {
    for (const part of written) next.push(conformBatch(part.load(), part.fields, fields));
  }
  next.finish();
}

/** Sorts the pairs by key, keeping each key's values in the order in which they came. */
export function createScriptReduce(
  step: StepOf<'script-reduce'>,
  next: Sink,
  context: TaskContext,
): Sink {
  const keep = backlog(context);
  const sorted: (() => Batch)[] = [];
  const afterSort: Sink = {
    push: ({ length, columns }) => sorted.push(keep({ length, columns: columns.slice(0, 2) })),
    finish: () => reduce(step, runsOf(sorted), next, context),
  };
  const sort = new Sort([{ column: 2, descending: false, nullsFirst: true }], afterSort, context);
  return {
    push({ length, columns }) {
      sort.push({ length, columns: [...columns, sortKeysOf(columns[0] as TextColumn)] });
    },
    finish: () => sort.finish(),
  };
}
