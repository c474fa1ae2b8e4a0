// QuickJS, compiled to WebAssembly. A script there has the language and the harness, and no way to
// reach anything else: its memory is the module's, and its only door takes JSON.
import type { QuickJSContext, QuickJSHandle, QuickJSWASMModule } from 'quickjs-emscripten-core';
import type { Limits } from '../../model/limits.ts';
import { formatSize } from '../../model/size.ts';
import type { CompiledScript } from './compile.ts';
import { embeddedSource } from './embedded.ts';
import {
  NO_RUNS,
  SCRIPT_FILE,
  type Harness,
  type Host,
  type Settings,
} from './harness/protocol.ts';
import type { Runtime } from './runtime.ts';

type SandboxLimits = Pick<Limits, 'scriptBytes' | 'scriptSeconds'>;

/** What was thrown in the sandbox, as data. */
export class SandboxFailure extends Error {
  constructor(
    readonly thrown: unknown,
    readonly isLimit = false,
  ) {
    super('A script failed in its sandbox.');
  }
}

const PAGE_BYTES = 2 ** 16;
const FIRST_PAGES = 256;
const STACK_BYTES = 2 ** 18;

/** WebAssembly memory never shrinks, so a module that grew past this is not kept. */
const KEPT_BYTES = 96 * 2 ** 20;

interface Machine {
  module: QuickJSWASMModule;
  memory: WebAssembly.Memory;
  bytes: number;
}

/** A machine that its last task left clean. One whose task failed is left to the collector. */
let spare: Machine | undefined;

async function takeMachine(bytes: number): Promise<Machine> {
  const kept = spare;
  spare = undefined;
  if (kept?.bytes === bytes) return kept;
  const { newQuickJSWASMModuleFromVariant, newVariant } = await import('quickjs-emscripten-core');
  const { default: variant } = await import('@jitl/quickjs-wasmfile-release-sync');
  const maximum = Math.min(FIRST_PAGES + Math.ceil(bytes / PAGE_BYTES), 32_768);
  const memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum });
  const module = await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory: memory }));
  return { module, memory, bytes };
}

class Sandbox implements Runtime {
  private readonly context: QuickJSContext;
  private toHarness: QuickJSHandle | undefined;
  private isOutOfMemory = false;
  private deadline = Infinity;

  constructor(
    private readonly machine: Machine,
    private readonly limits: SandboxLimits,
  ) {
    this.context = machine.module.newContext();
    this.context.runtime.setMaxStackSize(STACK_BYTES);
    this.context.runtime.setInterruptHandler(() => performance.now() > this.deadline);
  }

  start({ code }: CompiledScript, settings: Settings, host: Host): Harness {
    const { context } = this;
    const toHost = context.newFunction('host', (name, argument) => {
      const wanted = context.getString(name);
      const value = JSON.parse(this.jsonOf(argument)) as never;
      if (wanted === 'writePairs' || wanted === 'writeRows') return void host[wanted](value);
      const runs = host.readRuns();
      if (runs !== NO_RUNS) this.restartClock();
      return context.newString(runs);
    });
    const evaluate = (text: string, file: string) =>
      this.unwrap(() => context.evalCode(text, file, { type: 'global' }));
    const start = evaluate(
      `(() => {${embeddedSource('sandbox')}; return stagelight.start })()`,
      'harness',
    );
    const given = [
      evaluate(code, SCRIPT_FILE),
      context.newString(JSON.stringify(settings)),
      toHost,
    ];
    this.toHarness = this.call(start, given);
    start.dispose();

    const remote =
      (name: keyof Harness) =>
      (argument: unknown = null) => {
        const texts = [name, JSON.stringify(argument)].map((text) => context.newString(text));
        const answer = this.call(this.toHarness!, texts).consume((text) => this.jsonOf(text));
        return JSON.parse(answer) as never;
      };
    return {
      map: remote('map'),
      flush: remote('flush'),
      combine: remote('combine'),
      reduce: remote('reduce'),
      report: remote('report'),
      whereabouts: remote('whereabouts'),
    };
  }

  release(): void {
    if (this.machine.memory.buffer.byteLength > KEPT_BYTES) return;
    this.toHarness?.dispose();
    this.context.dispose();
    spare = this.machine;
  }

  /** QuickJS gives an empty string when it has no memory for the copy, and JSON is never empty. */
  private jsonOf(text: QuickJSHandle): string {
    const json = this.context.getString(text);
    if (json === '') throw this.outOfMemory();
    return json;
  }

  private outOfMemory(stack?: string): SandboxFailure {
    const message = `it needs more than the sandbox's ${formatSize(this.limits.scriptBytes)} of memory.`;
    this.isOutOfMemory = true;
    return new SandboxFailure({ message, stack }, true);
  }

  private restartClock(): void {
    this.deadline = performance.now() + this.limits.scriptSeconds * 1000;
  }

  /** Disposes of the arguments. */
  private call(callee: QuickJSHandle, args: QuickJSHandle[]): QuickJSHandle {
    const result = this.unwrap(() =>
      this.context.callFunction(callee, this.context.undefined, args),
    );
    for (const handle of args) handle.dispose();
    return result;
  }

  private unwrap(enter: () => ReturnType<QuickJSContext['evalCode']>): QuickJSHandle {
    this.restartClock();
    const result = enter();
    if (!result.error) return result.value;
    const isLate = performance.now() > this.deadline;
    this.restartClock();
    const thrown: unknown = this.context.dump(result.error);
    const { message, stack } = Object(thrown) as Partial<Error>;
    const { scriptBytes, scriptSeconds } = this.limits;
    const limit = (cause: string) => new SandboxFailure({ message: cause, stack }, true);
    if (isLate) throw limit(`it made no progress for ${scriptSeconds} s. Is a loop endless?`);
    // Without the memory to make an error, QuickJS throws null.
    const isFull = this.machine.memory.buffer.byteLength > scriptBytes / 2;
    if (this.isOutOfMemory || message === 'out of memory' || (isFull && !message))
      throw this.outOfMemory(stack);
    throw new SandboxFailure(thrown);
  }
}

export async function openSandbox(limits: SandboxLimits): Promise<Runtime> {
  return new Sandbox(await takeMachine(limits.scriptBytes), limits);
}
