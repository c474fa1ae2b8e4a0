// What a program prints. The terminal gets all of it at once; the events get its start, in few pieces.
import { batchOf } from '../../columns/values.ts';
import { writeTable } from '../../formats/stored/block-file.ts';
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import { formatSize } from '../../model/size.ts';
import type { Session } from '../../session/index.ts';
import type { Stream } from './protocol.ts';

const MOST_KEPT = 2 ** 20;
const GATHER_MS = 50;

export class Printed {
  private room = MOST_KEPT;
  private output = '';
  private waiting: { stream: Stream; text: string } | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly session: Pick<Session, 'emit' | 'notice'>,
    private readonly terminal?: (stream: Stream, text: string) => void,
  ) {}

  readonly print = (stream: Stream, whole: string): void => {
    this.terminal?.(stream, whole);
    if (this.room < 0) return;
    const text = whole.slice(0, this.room);
    this.room -= whole.length;
    if (stream === 'stdout') this.output += text;
    if (this.waiting?.stream !== stream) this.flush();
    this.waiting = { stream, text: (this.waiting?.text ?? '') + text };
    this.timer ??= setTimeout(() => this.flush(), GATHER_MS);
    if (this.room >= 0 || this.terminal) return;
    const message = `Only the first ${formatSize(MOST_KEPT)} that the program printed are kept. Save the rest to files.`;
    this.session.notice({ code: 'printed-too-much', message });
  };

  flush(): void {
    clearTimeout(this.timer);
    if (this.waiting) this.session.emit({ type: 'printed', ...this.waiting });
    this.waiting = this.timer = undefined;
  }

  /** The lines of standard output, which are the result of a program that gives no other. */
  table(folder: string): StoredTable {
    const lines = this.output === '' ? [] : this.output.replace(/\n$/, '').split('\n');
    const rows = lines.map((line) => [line]);
    const batches = rows.length > 0 ? [batchOf(['text'], rows)] : [];
    return writeTable(folder, [{ name: 'printed', type: 'text' }], batches);
  }
}
