// What a driver and its tasks share besides records. A task has stand-ins for both kinds.
import { INSPECT, ProgramError, shown } from './link.ts';

/** A value that every task can read, and that is sent to each worker once. */
export class Broadcast<T> {
  /** @internal */
  constructor(
    readonly id: number,
    private readonly load: () => T,
    private readonly release?: () => void,
  ) {}

  get value(): T {
    // From now on it is a plain property, which a hot loop reads with no call.
    return Object.defineProperty(this, 'value', { value: this.load(), configurable: true }).value;
  }

  /** Does nothing, as workers share one copy. `destroy` frees that. */
  unpersist(): void {}

  destroy(): void {
    this.release?.();
    const get = () => {
      throw new ProgramError('This broadcast has been destroyed.');
    };
    Object.defineProperty(this, 'value', { get });
  }
}

export type Add<T> = (total: T, more: T) => T;

/** Tasks add to it, and the driver reads it. A task that is run again counts once. */
export class Accumulator<T, Added = T> {
  /** @internal Whether anything was added since it was last reported. */
  isChanged = false;
  /** @internal Only the driver has it. */
  newZero?: () => T;

  /** @internal */
  constructor(
    readonly id: number,
    readonly name: string,
    /** @internal */
    public total: T,
    /** @internal What a task starts from, and how totals are added. */
    readonly rule: { zero: T; add: Add<T> | 'number' | 'list' },
    private readonly isInTask = false,
  ) {}

  get value(): T {
    if (!this.isInTask) return this.total;
    throw new ProgramError('Only the driver can read an accumulator. A task can add to it.');
  }

  set value(total: T) {
    if (this.isInTask)
      throw new ProgramError('Only the driver can set an accumulator. A task can add to it.');
    this.total = total;
    this.isChanged = true;
  }

  reset(): void {
    this.value = this.newZero?.() as T;
  }

  toString(): string {
    return String(this.value);
  }

  /** @internal */
  [INSPECT](): string {
    return `Accumulator(${shown(this.value)})`;
  }

  add(more: Added): void {
    if (this.rule.add === 'number' && typeof more !== 'number')
      throw new ProgramError(`This accumulator adds numbers, and was given ${shown(more)}.`);
    this.merge((this.rule.add === 'list' ? [more] : more) as T);
  }

  /** @internal */
  merge(more: T): void {
    const { add } = this.rule;
    this.isChanged = true;
    if (add === 'number') (this.total as number) += more as number;
    else if (add === 'list') for (const item of more as T[]) (this.total as T[]).push(item);
    else this.total = add(this.total, more);
  }
}
