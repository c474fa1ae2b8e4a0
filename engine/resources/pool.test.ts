import { expect, test } from 'vitest';
import { Account, Pool } from './pool.ts';
import { Reservation } from './reservation.ts';

const MB = 2 ** 20;

test('accounts share the room, and a closed one gives its part back', () => {
  const pool = new Pool(10 * MB);
  const [first, second] = [pool.open(), pool.open()];
  expect([first.tryReserve(7 * MB), second.tryReserve(4 * MB), second.tryReserve(3 * MB)]).toEqual([
    true,
    false,
    true,
  ]);
  pool.close(first);
  expect([second.tryReserve(7 * MB), pool.usedBytes]).toEqual([true, 10 * MB]);
});

test('the owner takes back what was reserved through a handle, without being told how much', () => {
  const pool = new Pool(10 * MB);
  const account = pool.open();
  new Account(structuredClone(account.handle)).tryReserve(9 * MB);
  expect(pool.usedBytes).toBe(9 * MB);
  account.set(0);
  expect(pool.usedBytes).toBe(0);
});

test('a full pool still lets an operator hold a little', () => {
  const pool = new Pool(10 * MB);
  pool.open().add(10 * MB);
  const reservation = new Reservation(pool.open());
  expect([MB, 8 * MB].map((bytes) => reservation.cover(bytes))).toEqual([true, false]);
});
