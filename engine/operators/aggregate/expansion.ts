// Combines rows before they are repeated for each grouping set. See plan/physical/expansion.ts.
import { SLICE_ROWS, type Batch } from '../../columns/batch.ts';
import type { Rows } from '../../columns/rows.ts';
import { splitBatch } from '../../columns/select.ts';
import { columnOf } from '../../columns/values.ts';
import { compileEvaluator } from '../../expressions/compile.ts';
import type { Expansion, StepOf } from '../../plan/physical/steps.ts';
import { withScratch } from '../../kernels/arena.ts';
import { lend } from '../batches.ts';
import type { Memory, Sink } from '../operator.ts';
import { evaluating } from '../pieces.ts';
import { Combiner } from './combiner.ts';
import { AggregateLayout } from './layout.ts';

/** Repeats each row or state for each item, with the keys in the place of the columns that they read. */
function expanding({ read, items, itemType, keys }: Expansion, next: Sink, memory: Memory): Sink {
  const evaluators = keys.map((key) => compileEvaluator(key));
  const itemColumn = columnOf(itemType, items);
  const most = Math.max(1, Math.floor(SLICE_ROWS / items.length));
  let [owners, places] = [new Int32Array(0), new Int32Array(0)];

  function withKeys(rows: Rows): Batch {
    const rest = [...Array(rows.width).keys()].slice(read.length + 1).map((i) => rows.column(i));
    const columns = [...evaluators.map((evaluate) => evaluate(rows)), ...rest];
    return { length: rows.length, columns };
  }
  const keyed = evaluating(memory, withKeys, (batch) => lend(batch, next), next);

  return {
    borrows: 'values',
    push(batch) {
      for (const { length: count, columns } of splitBatch(batch, most)) {
        const length = count * items.length;
        if (owners.length < length) {
          owners = Int32Array.from({ length }, (_, i) => i / items.length);
          places = owners.map((_, i) => i % items.length);
        }
        withScratch((scratch) => {
          const [own, placed] = [owners, places].map((rows) =>
            scratch.join([rows.subarray(0, length)]),
          );
          const all = columns.toSpliced(read.length, 0, itemColumn);
          const selections = all.map((_, i) => (i === read.length ? placed! : own!));
          keyed.pushSelected({ length, columns: all, selections });
        });
      }
    },
    finish: () => next.finish(),
  };
}

/** Takes the columns that the keys read and then the arguments, and gives `next` rows or states of the step's layout. */
export function combiningBeforeExpansion(
  { input, keys, calls }: StepOf<'aggregate'>,
  expansion: Expansion,
  next: Sink,
  memory: Memory,
): Sink {
  const { read } = expansion;
  const shift = (column: number) => column - keys.length + read.length;
  const layout = new AggregateLayout(
    [...read, ...input.slice(keys.length)],
    [...read.keys()],
    calls.map((call) => ({
      ...call,
      args: call.args.map(shift),
      filter: call.filter && shift(call.filter),
    })),
  );
  return new Combiner(layout, expanding(expansion, next, memory), memory);
}
