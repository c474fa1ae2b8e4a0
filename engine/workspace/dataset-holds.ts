/** Counts who is reading each dataset, so that its files stay until they have all finished. */
export class DatasetHolds {
  private readonly holds = new Map<string, { count: number; afterwards: (() => void)[] }>();

  has(id: string): boolean {
    return this.holds.has(id);
  }

  /** Gives the function that lets go. */
  take(ids: string[]): () => void {
    for (const id of ids) {
      const hold = this.holds.get(id) ?? { count: 0, afterwards: [] };
      hold.count++;
      this.holds.set(id, hold);
    }
    return () => {
      for (const id of ids) {
        const hold = this.holds.get(id)!;
        if (--hold.count > 0) continue;
        this.holds.delete(id);
        for (const action of hold.afterwards) action();
      }
    };
  }

  released(id: string): Promise<void> {
    const hold = this.holds.get(id);
    return hold ? new Promise((resolve) => hold.afterwards.push(resolve)) : Promise.resolve();
  }
}
