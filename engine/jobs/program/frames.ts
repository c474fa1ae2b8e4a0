// A message on a pipe: how many parts it has, the length of each, and then their bytes. Numbers take
// four bytes, the lowest first. The first part is the head, as JSON.
import type { Message } from './protocol.ts';

export function frameOf({ head, parts }: Message<unknown>): Uint8Array[] {
  const all = [Buffer.from(JSON.stringify(head)), ...parts];
  const sizes = Buffer.allocUnsafe(4 + 4 * all.length);
  sizes.writeUInt32LE(all.length);
  all.forEach((part, i) => sizes.writeUInt32LE(part.length, 4 + 4 * i));
  return [sizes, ...all];
}

/** Takes a frame apart. It yields how many bytes it needs next, and is given just those. */
export function* parseFrame<Head>(): Generator<number, Message<Head>, Buffer> {
  const count = (yield 4).readUInt32LE();
  const sizes = yield 4 * count;
  const parts: Buffer[] = [];
  for (let i = 0; i < count; i++) parts.push(yield sizes.readUInt32LE(4 * i));
  return { head: JSON.parse(parts.shift()!.toString()) as Head, parts };
}

/** The messages on a stream. One that is cut off by the stream's end is dropped. */
export async function* messagesOn<Head>(stream: AsyncIterable<Buffer>) {
  let parser = parseFrame<Head>();
  let wanted = Buffer.allocUnsafe(parser.next().value as number);
  let filled = 0;
  for await (const piece of stream) {
    for (let at = 0; at < piece.length || filled === wanted.length;) {
      const copied = piece.copy(wanted, filled, at);
      at += copied;
      if ((filled += copied) < wanted.length) continue;
      let next = parser.next(wanted);
      if (next.done) {
        yield next.value;
        next = (parser = parseFrame<Head>()).next();
      }
      wanted = Buffer.allocUnsafe(next.value as number);
      filled = 0;
    }
  }
}
