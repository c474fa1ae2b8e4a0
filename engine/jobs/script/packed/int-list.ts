/** A growing array of integers, which the collector never has to look into. */
export class IntList {
  length = 0;
  /** Replaced as the list grows. */
  items = new Int32Array(1024);

  /** Adds `count` items of any value, and gives the position of the first. */
  extend(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.items.length) this.grow();
    return start;
  }

  private grow(): void {
    const { items } = this;
    this.items = new Int32Array(this.length * 2);
    this.items.set(items);
  }
}
