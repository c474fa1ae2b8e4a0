import type { Account } from './pool.ts';

/** An operator gets this much however full the pool is, so that every task can go on. */
const LEAST_BYTES = 4 * 2 ** 20;

/** One operator's part of its worker's account. It only grows, and goes back when the task ends. */
export class Reservation {
  private bytes = 0;

  constructor(private readonly account: Account) {}

  /** Grows to `bytes`, if the pool has room for that. */
  cover(bytes: number): boolean {
    const more = bytes - this.bytes;
    if (more <= 0) return true;
    if (bytes <= LEAST_BYTES) this.account.add(more);
    else if (!this.account.tryReserve(more)) return false;
    this.bytes = bytes;
    return true;
  }
}
