// The library in QuickJS, where the program has the language, and nothing but what it asks the engine.
import type { QuickJSHandle } from 'quickjs-emscripten-core';
import { embeddedSource } from '../../script/embedded.ts';
import { QuickJs, SandboxFailure, takeMachine, type Machine } from '../../script/quickjs.ts';
import type { Program } from '../language.ts';
import type { DriverStart, TaskStart } from '../protocol.ts';
import { decodeText, encodeText, withoutReferences } from './binary-json.ts';
import { describeThrown, lineOf, PROGRAM_FILE } from './library/link.ts';
import { CONSOLE_METHODS, decodePrinted } from './library/printing.ts';
import { answerLocale, type LocaleCall } from './locale.ts';
import type { WirePiece } from './pieces.ts';
import type { Door } from './program-sandbox.embed.ts';
import type { Ask, Ending, Runtime } from './runtime.ts';

/** The requests that show a program to be getting on. */
const PROGRESS = new Set<unknown>(['run', 'define', 'result', 'find-table', 'read', 'unspill']);
/** What QuickJS throws when it is stopped or has no memory, which the library reports like any error. */
const INTERRUPTED = 'InternalError: interrupted';
const NO_MEMORY = /^InternalError: out of memory|^null$/;

class Sandbox extends QuickJs implements Runtime {
  private readonly enter: QuickJSHandle;
  private ending: Ending | null | undefined;

  constructor(
    machine: Machine,
    program: Program,
    private readonly ask: Ask,
    private readonly console: Console,
  ) {
    super(machine, program.limits);
    const { context } = this;
    const door = context.newObject();
    for (const [name, serve] of Object.entries(this.door()))
      context.newFunction(name, serve).consume((f) => context.setProp(door, name, f));
    const source = `(() => {${embeddedSource('program-sandbox')}; return stagelight.open })()`;
    const compiled = context.newString(JSON.stringify(program.compiled));
    this.isClocked = false;
    this.enter = this.evaluate(source, 'library').consume((open) =>
      this.call(open, [compiled, door]),
    );
    this.isClocked = true;
  }

  drive(start: DriverStart): Promise<Ending | undefined> {
    return Promise.resolve(this.run(start, []));
  }

  runTask(start: TaskStart, pieces: WirePiece[]): Ending | undefined {
    return this.run(start, pieces);
  }

  override close(): void {
    super.close([this.enter]);
  }

  private run(start: object, pieces: WirePiece[]): Ending | undefined {
    this.ending = undefined as Sandbox['ending'];
    try {
      const given = [JSON.stringify(start), ...pieces].map((piece) => this.handleOf(piece));
      this.call(this.enter, given).dispose();
      // The end of the driver, and whatever it awaits.
      const { error } = this.context.runtime.executePendingJobs();
      if (error) throw this.failure(error);
      const { ending } = this;
      if (ending === null) return undefined;
      if (!ending)
        throw this.failure(
          this.context.newError('it waits for a promise that nothing will settle.'),
        );
      if (ending.what === INTERRUPTED) return { ...ending, what: this.endless(), isLimit: true };
      if (!this.isOutOfMemory && !NO_MEMORY.test(ending.what)) return ending;
      return { ...describeThrown(this.outOfMemory().thrown), line: ending.line, isLimit: true };
    } catch (error) {
      if (!(error instanceof SandboxFailure)) throw error;
      return {
        ...describeThrown(error.thrown),
        line: lineOf(error.thrown),
        isLimit: error.isLimit,
      };
    }
  }

  private door(): Record<keyof Door, (...args: QuickJSHandle[]) => QuickJSHandle | void> {
    const { context } = this;
    const parsed = (json: QuickJSHandle) => JSON.parse(this.jsonOf(json)) as unknown;
    return {
      ask: (json, ...pieces) => {
        const head = parsed(json) as Record<string, unknown>;
        const { parts, ...answer } = this.ask(
          head,
          pieces.map((piece) => this.pieceOf(piece)),
        );
        if (PROGRESS.has(head.op)) this.restartClock();
        const list = context.newArray();
        [JSON.stringify(answer), ...parts].forEach((part, i) =>
          this.handleOf(part).consume((handle) => context.setProp(list, i, handle)),
        );
        return list;
      },
      evaluate: (json) => this.evaluate(String(parsed(json)), PROGRAM_FILE),
      print: (name, values) => {
        const method = CONSOLE_METHODS.find((known) => known === context.getString(name))!;
        Reflect.apply(
          Reflect.get(this.console, method) as () => void,
          this.console,
          decodePrinted(this.jsonOf(values)),
        );
      },
      locale: (call) => this.handleOf(JSON.stringify(answerLocale(parsed(call) as LocaleCall))),
      progress: () => this.restartClock(),
      end: (thrown) => void (this.ending = parsed(thrown) as Ending | null),
    };
  }

  private bytesOf(value: QuickJSHandle): Buffer {
    const { context } = this;
    return context.encodeBinaryJSON(value).consume((buffer) => {
      if (context.typeof(buffer) !== 'object')
        throw new Error('A record has a getter, or does not fit in the memory of the sandbox.');
      return context.getArrayBuffer(buffer).consume((bytes) => Buffer.from(bytes.value));
    });
  }

  /** Text goes in QuickJS's encoding too, since its C strings are slow, and end at the first NUL. */
  private pieceOf(value: QuickJSHandle): WirePiece {
    const bytes = this.bytesOf(value);
    const piece = decodeText(bytes) ?? withoutReferences(bytes, this.limits.scriptBytes);
    if (piece === undefined) throw this.outOfMemory();
    return piece;
  }

  private handleOf(piece: WirePiece): QuickJSHandle {
    const { context } = this;
    const bytes = new Uint8Array(typeof piece === 'string' ? encodeText(piece) : piece);
    const handle = context
      .newArrayBuffer(bytes.buffer)
      .consume((one) => context.decodeBinaryJSON(one));
    if (['string', 'object'].includes(context.typeof(handle))) return handle;
    throw this.outOfMemory();
  }
}

export async function sandboxedRuntime(
  program: Program,
  ask: Ask,
  console: Console,
): Promise<Runtime> {
  return new Sandbox(await takeMachine(program.limits.scriptBytes), program, ask, console);
}
