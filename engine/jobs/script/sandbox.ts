// A script in the sandbox, with the harness. Its only door takes JSON.
import type { QuickJSHandle } from 'quickjs-emscripten-core';
import type { CompiledScript } from './compile.ts';
import { embeddedSource } from './embedded.ts';
import {
  NO_RUNS,
  SCRIPT_FILE,
  type Harness,
  type Host,
  type Settings,
} from './harness/protocol.ts';
import { QuickJs, takeMachine, type SandboxLimits } from './quickjs.ts';
import type { Runtime } from './runtime.ts';

class Sandbox extends QuickJs implements Runtime {
  private toHarness: QuickJSHandle | undefined;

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
    const start = this.evaluate(
      `(() => {${embeddedSource('sandbox')}; return stagelight.start })()`,
      'harness',
    );
    const given = [
      this.evaluate(code, SCRIPT_FILE),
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
    this.close(this.toHarness ? [this.toHarness] : []);
  }
}

export async function openSandbox(limits: SandboxLimits): Promise<Runtime> {
  return new Sandbox(await takeMachine(limits.scriptBytes), limits);
}
