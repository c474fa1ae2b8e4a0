import { StagelightError } from '../../model/errors.ts';
import { formatSize } from '../../model/size.ts';

/** A bound on what a driver may pile up outside itself, which no sandbox would stop. */
export class Allowance {
  private readonly sizes = new Map<string, number>();
  private total = 0;

  constructor(
    private readonly mostBytes: number,
    private readonly what: string,
    private readonly advice: string,
  ) {}

  /** Says how large one thing now is. Without `bytes`, it is gone. */
  set(key: string, bytes = 0): void {
    const total = this.total - (this.sizes.get(key) ?? 0) + bytes;
    if (total > this.mostBytes) {
      const message = `${this.what} passed the limit of ${formatSize(this.mostBytes)}. ${this.advice}`;
      throw new StagelightError('limit-exceeded', message);
    }
    this.total = total;
    if (bytes > 0) this.sizes.set(key, bytes);
    else this.sizes.delete(key);
  }
}
