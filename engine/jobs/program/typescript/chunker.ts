// The library deals in pieces of a batch, and the engine in chunks of many. This stands between them.
import type { TaskHost } from '../language.ts';
import type { InputFormat, Message, Recipe, TaskRequest, TaskStart } from '../protocol.ts';
import { chunkOf, piecesIn, textOf, type WirePiece } from './pieces.ts';
import { failureText, type Ask, type Runtime } from './runtime.ts';

type Output = Extract<TaskRequest, { op: 'write' | 'keep' | 'spill' }> & { isText?: boolean };

interface Waiting {
  head: Output;
  pieces: WirePiece[];
  rows: number;
  bytes: number;
}

const CHUNK_BYTES = 2 ** 18;
const MOST_WAITING_BYTES = 2 ** 23;

function placeOf(head: Output | Extract<TaskRequest, { op: 'unspill' }>): string {
  if (head.op === 'write') return `bucket ${head.bucket}`;
  return head.op === 'keep' ? `kept ${head.step} ${head.partition}` : `run ${head.run}`;
}

function formatsOf(recipe: Recipe, formats: InputFormat[] = []): InputFormat[] {
  if ('input' in recipe) formats[recipe.input] = recipe.format;
  else for (const from of recipe.from) formatsOf(from, formats);
  return formats;
}

class Chunker {
  /** The engine's own failure behind a request, which the program must not be able to catch. */
  failure: { error: unknown } | undefined;
  private readonly waiting = new Map<string, Waiting>();
  private readonly unread = new Map<string, WirePiece[]>();
  private waitingBytes = 0;

  constructor(
    private readonly host: TaskHost,
    private readonly formats: InputFormat[],
  ) {}

  ask(head: TaskRequest, pieces: WirePiece[]): WirePiece[] {
    try {
      if (!this.failure) return this.serve(head, pieces);
    } catch (error) {
      this.failure = { error };
    }
    throw this.failure.error;
  }

  private serve(head: TaskRequest, pieces: WirePiece[]): WirePiece[] {
    const pass = (parts: Uint8Array[] = []) => this.host({ head, parts });
    switch (head.op) {
      case 'read':
        if (this.formats[head.input] !== 'chunks') return pass().map(textOf);
        return this.next(`input ${head.input}`, pass);
      case 'unspill':
        this.flush(placeOf(head));
        return this.next(placeOf(head), pass);
      case 'broadcast':
        return pass().flatMap(piecesIn);
      case 'write':
      case 'keep':
      case 'spill':
        if (pieces.length > 0) return this.add(head, pieces[0]!);
        this.flush(placeOf(head));
        return pass();
      case 'done':
        this.flushAll();
        return pass(pieces.map((piece) => chunkOf([piece])));
      default:
        return pass();
    }
  }

  private next(place: string, read: () => Uint8Array[]): WirePiece[] {
    if (!this.unread.get(place)?.length) this.unread.set(place, read().flatMap(piecesIn).reverse());
    return this.unread.get(place)!.splice(-1);
  }

  private add(head: Output, piece: WirePiece): [] {
    const place = placeOf(head);
    const waiting = this.waiting.get(place) ?? { head, pieces: [], rows: 0, bytes: 0 };
    this.waiting.set(place, waiting);
    waiting.pieces.push(piece);
    waiting.rows += 'rows' in head ? head.rows : 0;
    waiting.bytes += piece.length;
    if ((this.waitingBytes += piece.length) > MOST_WAITING_BYTES) this.flushAll();
    else if (waiting.bytes > CHUNK_BYTES) this.flush(place);
    return [];
  }

  private flush(place: string): void {
    const waiting = this.waiting.get(place);
    if (!waiting) return;
    const { head, pieces, rows, bytes } = waiting;
    this.waiting.delete(place);
    this.waitingBytes -= bytes;
    const chunk = head.isText ? Buffer.from(pieces.join('')) : chunkOf(pieces);
    this.host({ head: { ...head, rows } as Output, parts: [chunk] });
  }

  private flushAll(): void {
    for (const place of this.waiting.keys()) this.flush(place);
  }
}

/** Runs tasks in one runtime, one at a time. */
export class ChunkedTasks {
  private chunker: Chunker | undefined;

  /** For the runtime to be opened with. */
  readonly ask: Ask = (head, pieces) => ({ parts: this.chunker!.ask(head as TaskRequest, pieces) });

  run(runtime: Runtime, { head, parts }: Message<TaskStart>, host: TaskHost): void {
    const chunker = (this.chunker = new Chunker(host, formatsOf(head.recipe)));
    const ending = runtime.runTask(head, parts.flatMap(piecesIn));
    this.chunker = undefined;
    if (chunker.failure) throw chunker.failure.error;
    if (!ending) return;
    const { line, isLimit } = ending;
    host({
      head: { op: 'failed', message: failureText('A task', ending), line, isLimit },
      parts: [],
    });
  }
}
