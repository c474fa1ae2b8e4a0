import { expect, test } from 'vitest';
import { localSessions } from '../../../test/sessions.ts';
import { batchRows } from '../../columns/values.ts';
import { disown, endLease, Lease } from './leases.ts';

const MB = 2 ** 20;
const { inSession } = localSessions();

test('a buffer is used again only after its lease has ended, and only so many are kept', () => {
  const first = new Lease(2 * MB);
  const { memory } = first.slab(MB);
  const second = new Lease(2 * MB);
  expect(second.slab(MB).memory === memory).toBe(false);
  second.slab(MB);
  expect(second.buffers).toHaveLength(1);

  endLease(first.buffers);
  expect(disown('leased')).toBe(MB);
  expect(new Lease(2 * MB).slab(MB - 8).memory === memory).toBe(true);
  expect(disown('all')).toBe(MB);
});

test("later jobs do not write over a driver's rows", async () => {
  const sums = (factor) =>
    `SELECT id % 70000 AS k, sum(id * ${factor}) AS total FROM range(140000) GROUP BY k`;
  const collected = [];
  const { error } = await inSession({}, async (session) => {
    for (const factor of [1, 2, 3])
      collected.push((await session.collect({ plan: session.sql(sums(factor)) })).batches);
  });
  expect(error).toBeUndefined();
  collected.forEach((batches, i) => {
    const rows = batches.flatMap(batchRows);
    expect(rows).toHaveLength(70_000);
    expect(rows.filter(([k, total]) => total !== (k * 2 + 70_000) * (i + 1))).toEqual([]);
  });
});
