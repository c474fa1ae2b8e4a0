// The library on this thread's own V8, with no wall and no limits.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import type { Program } from '../language.ts';
import { openLibrary } from './library/index.ts';
import { PROGRAM_FILE, type Piece } from './library/link.ts';
import { provideNewerBuiltIns } from './newer-built-ins.ts';
import type { WirePiece } from './pieces.ts';
import { decodeRecords, encodeRecords } from './record-codec.ts';
import type { Ask, Runtime } from './runtime.ts';

/** Deep enough to reach the program's line from inside the library. */
const STACK_FRAMES = 40;

const toWire = (piece: Piece) => (typeof piece === 'string' ? piece : encodeRecords(piece));
const fromWire = (piece: WirePiece) => (typeof piece === 'string' ? piece : decodeRecords(piece));

export function trustedRuntime(program: Program, ask: Ask, console: Console): Runtime {
  Error.stackTraceLimit = STACK_FRAMES;
  provideNewerBuiltIns();
  const library = openLibrary(program.compiled!, {
    isInterpreted: false,
    ask(head, pieces = []) {
      const answer = ask(head as Record<string, unknown>, pieces.map(toWire));
      return { ...answer, parts: answer.parts.map(fromWire) };
    },
    evaluate: (code) => runInThisContext(code, { filename: PROGRAM_FILE }) as unknown,
    require: createRequire(program.path ?? join(program.folder, PROGRAM_FILE)),
    progress() {},
    console,
  });
  return {
    drive: (start) => new Promise((end) => library.drive(start, end)),
    runTask: (start, pieces) => library.runTask(start, pieces.map(fromWire)),
    close() {},
  };
}
