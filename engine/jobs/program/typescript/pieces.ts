// A chunk of a TypeScript program is pieces laid end to end. Each has four bytes before it: twice its
// length, plus one if it is text.

/** Text, or records in the encoding of the runtime that made them. */
export type WirePiece = string | Uint8Array;

const bufferOf = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Bad UTF-8 is replaced. */
export const textOf = (bytes: Uint8Array) => bufferOf(bytes).toString();

export function chunkOf(pieces: WirePiece[]): Uint8Array {
  const all = pieces.map((piece) => (typeof piece === 'string' ? Buffer.from(piece) : piece));
  const chunk = Buffer.allocUnsafeSlow(all.reduce((size, { length }) => size + 4 + length, 0));
  let at = 0;
  all.forEach((bytes, i) => {
    chunk.set(bytes, (at = chunk.writeUInt32LE(2 * bytes.length + +(bytes !== pieces[i]), at)));
    at += bytes.length;
  });
  return chunk;
}

export function piecesIn(chunk: Uint8Array): WirePiece[] {
  const bytes = bufferOf(chunk);
  const pieces: WirePiece[] = [];
  for (let at = 0; at < bytes.length;) {
    const mark = bytes.readUInt32LE(at);
    const piece = bytes.subarray(at + 4, (at += 4 + (mark >>> 1)));
    pieces.push(mark & 1 ? piece.toString() : piece);
  }
  return pieces;
}
