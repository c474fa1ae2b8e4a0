interface Edit {
  start: number;
  end: number;
  text: string;
  rank: number;
}

/** Changes to some code, by positions in the original, that leave every line where it was. */
export class Edits {
  private readonly edits: Edit[] = [];

  constructor(private readonly code: string) {}

  /** Of the changes at one place, those of a lower rank come first. */
  insert(at: number, text: string, rank = 0): void {
    this.edits.push({ start: at, end: at, text, rank });
  }

  replace(start: number, end: number, text: string): void {
    const lineEnds = this.code.slice(start, end).replace(/[^\n]/g, '');
    this.edits.push({ start, end, text: text + lineEnds, rank: Infinity });
  }

  original(start: number, end: number): string {
    return this.code.slice(start, end);
  }

  text(start = 0, end = this.code.length): string {
    let text = '';
    let at = start;
    for (const edit of this.edits.sort((a, b) => a.start - b.start || a.rank - b.rank)) {
      text += this.code.slice(at, edit.start) + edit.text;
      at = Math.max(at, edit.end);
    }
    return text + this.code.slice(at, end);
  }
}
