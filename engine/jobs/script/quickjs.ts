// QuickJS, compiled to WebAssembly, with bounds on its memory and its time. Code there has the language,
// and no way to reach anything else but the functions that it is handed.
import { readFileSync } from 'node:fs';
import type { QuickJSContext, QuickJSHandle, QuickJSWASMModule } from 'quickjs-emscripten-core';
import type { Limits } from '../../model/limits.ts';
import { formatSize } from '../../model/size.ts';
import { packagePath } from '../../package-path.ts';

export type SandboxLimits = Pick<Limits, 'scriptBytes' | 'scriptSeconds'>;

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

export interface Machine {
  module: QuickJSWASMModule;
  memory: WebAssembly.Memory;
  bytes: number;
}

/** A machine that its last task left clean. One whose task failed is left to the collector. */
let spare: Machine | undefined;

export async function takeMachine(bytes: number): Promise<Machine> {
  const kept = spare;
  spare = undefined;
  if (kept?.bytes === bytes) return kept;
  const { newQuickJSWASMModuleFromVariant, newVariant } = await import('quickjs-emscripten-core');
  const { default: variant } = await import('@jitl/quickjs-wasmfile-release-sync');
  const maximum = Math.min(FIRST_PAGES + Math.ceil(bytes / PAGE_BYTES), 32_768);
  const memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum });
  // scripts/build-sandbox.js makes it from the variant's own.
  const wasmBinary = new Uint8Array(readFileSync(packagePath('dist', 'quickjs.wasm'))).buffer;
  const module = await newQuickJSWASMModuleFromVariant(
    newVariant(variant, { wasmBinary, wasmMemory: memory }),
  );
  return { module, memory, bytes };
}

export class QuickJs {
  protected readonly context: QuickJSContext;
  protected isOutOfMemory = false;
  /** While it is off, as for the loading of our own code, nothing is stopped for its time. */
  protected isClocked = true;
  private deadline = Infinity;

  constructor(
    private readonly machine: Machine,
    protected readonly limits: SandboxLimits,
  ) {
    this.context = machine.module.newContext();
    this.context.runtime.setMaxStackSize(STACK_BYTES);
    this.context.runtime.setInterruptHandler(() => performance.now() > this.deadline);
  }

  /** Leaves the machine for the next sandbox. `handles` are all that are still held. */
  protected close(handles: QuickJSHandle[]): void {
    if (this.machine.memory.buffer.byteLength > KEPT_BYTES) return;
    for (const handle of handles) handle.dispose();
    this.context.dispose();
    spare = this.machine;
  }

  protected evaluate(text: string, file: string): QuickJSHandle {
    return this.unwrap(() => this.context.evalCode(text, file, { type: 'global' }));
  }

  /** QuickJS gives an empty string when it has no memory for the copy, and JSON is never empty. */
  protected jsonOf(text: QuickJSHandle): string {
    const json = this.context.getString(text);
    if (json === '') throw this.outOfMemory();
    return json;
  }

  protected outOfMemory(stack?: string): SandboxFailure {
    const message = `it needs more than the sandbox's ${formatSize(this.limits.scriptBytes)} of memory.`;
    this.isOutOfMemory = true;
    return new SandboxFailure({ message, stack }, true);
  }

  protected endless(): string {
    return `it made no progress for ${this.limits.scriptSeconds} s. Is a loop endless?`;
  }

  protected restartClock(): void {
    const seconds = this.isClocked ? this.limits.scriptSeconds : Infinity;
    this.deadline = performance.now() + seconds * 1000;
  }

  /** Disposes of the arguments. */
  protected call(callee: QuickJSHandle, args: QuickJSHandle[]): QuickJSHandle {
    const result = this.unwrap(() =>
      this.context.callFunction(callee, this.context.undefined, args),
    );
    for (const handle of args) handle.dispose();
    return result;
  }

  protected unwrap(enter: () => ReturnType<QuickJSContext['evalCode']>): QuickJSHandle {
    this.restartClock();
    const result = enter();
    if (!result.error) return result.value;
    throw this.failure(result.error);
  }

  protected failure(error: QuickJSHandle): SandboxFailure {
    const isLate = performance.now() > this.deadline;
    this.restartClock();
    const thrown: unknown = this.context.dump(error);
    const { message, stack } = Object(thrown) as Partial<Error>;
    if (isLate) return new SandboxFailure({ message: this.endless(), stack }, true);
    // Without the memory to make an error, QuickJS throws null.
    const isFull = this.machine.memory.buffer.byteLength > this.limits.scriptBytes / 2;
    if (this.isOutOfMemory || message === 'out of memory' || (isFull && !message))
      return this.outOfMemory(stack);
    return new SandboxFailure(thrown);
  }
}
