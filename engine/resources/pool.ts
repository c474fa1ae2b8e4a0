import { StagelightError } from '../model/errors.ts';

const MOST_ACCOUNTS = 16_384;
const KB = 1024;
// The ledger is the pool's capacity, how many accounts there have been at once, then each one's balance.
const [CAPACITY, ACCOUNTS, FIRST_ACCOUNT] = [0, 1, 2];

const inKilobytes = (bytes: number) => Math.min(Math.ceil(bytes / KB), 2 ** 31 - 1);

function usedKilobytes(ledger: Int32Array): number {
  let used = 0;
  const end = FIRST_ACCOUNT + Atomics.load(ledger, ACCOUNTS);
  for (let cell = FIRST_ACCOUNT; cell < end; cell++) used += Atomics.load(ledger, cell);
  return used;
}

/** An account as it is sent to another thread. */
export interface AccountHandle {
  ledger: Int32Array;
  cell: number;
}

/**
 * What one holder has reserved. A pool keeps no total, only each account's balance, so a thread
 * that is killed at any instant leaves nothing half done. One thread uses an account at a time.
 */
export class Account {
  private balance = 0;

  constructor(readonly handle: AccountHandle) {}

  get bytes(): number {
    return this.balance;
  }

  get capacity(): number {
    return Atomics.load(this.handle.ledger, CAPACITY) * KB;
  }

  /** Reserves `bytes` more, if the pool has room for them. */
  tryReserve(bytes: number): boolean {
    // The claim comes first, so two threads never both get the last of the room.
    this.add(bytes);
    if (usedKilobytes(this.handle.ledger) * KB <= this.capacity) return true;
    this.add(-bytes);
    return false;
  }

  /** Records bytes that are held whether or not there is room, or gives some back. */
  add(bytes: number): void {
    this.set(this.balance + bytes);
  }

  set(bytes: number): void {
    this.balance = bytes;
    Atomics.store(this.handle.ledger, this.handle.cell, inKilobytes(bytes));
  }
}

/** Bytes that all threads reserve from, without waiting for each other. It lives on the main thread. */
export class Pool {
  private readonly ledger = new Int32Array(
    new SharedArrayBuffer((FIRST_ACCOUNT + MOST_ACCOUNTS) * 4),
  );
  private readonly freeCells: number[] = [];

  constructor(capacity: number) {
    this.resize(capacity);
  }

  get usedBytes(): number {
    return usedKilobytes(this.ledger) * KB;
  }

  resize(capacity: number): void {
    Atomics.store(this.ledger, CAPACITY, inKilobytes(capacity));
  }

  open(): Account {
    const { ledger, freeCells } = this;
    if (freeCells.length === 0 && ledger[ACCOUNTS] === MOST_ACCOUNTS)
      throw new StagelightError('unavailable', 'Too many runs are under way. Try again later.');
    const cell = freeCells.pop() ?? FIRST_ACCOUNT + Atomics.add(ledger, ACCOUNTS, 1);
    return new Account({ ledger, cell });
  }

  /** Takes back all that the account holds. No thread may use it after this. */
  close(account: Account): void {
    account.set(0);
    this.freeCells.push(account.handle.cell);
  }
}
