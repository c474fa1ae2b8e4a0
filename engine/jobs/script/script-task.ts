import { StagelightError } from '../../model/errors.ts';
import { lineSpan, type CompiledScript } from './compile.ts';
import { describeFailure } from './harness/failure.ts';
import {
  NO_RUNS,
  type Harness,
  type Host,
  type Report,
  type Settings,
} from './harness/protocol.ts';
import { COUNTER_NAME_LENGTH, COUNTERS, LOG_LINE_LENGTH, LOG_LINES } from './harness/script.ts';
import type { Runtime } from './runtime.ts';
import { SandboxFailure } from './quickjs.ts';

/** A script can tamper with the harness that shares its sandbox, so the bounds are held again. */
function bounded({ counters, log, combiner }: Report): Report {
  return {
    counters: counters
      .slice(0, COUNTERS)
      .map(([name, amount]) => [String(name).slice(0, COUNTER_NAME_LENGTH), Number(amount)]),
    log: log.slice(0, LOG_LINES).map((line) => String(line).slice(0, LOG_LINE_LENGTH)),
    combiner: combiner && { rowsIn: Number(combiner.rowsIn), rowsOut: Number(combiner.rowsOut) },
  };
}

/** One task's run of a script, which turns whatever goes wrong in it into an error for the user. */
export class ScriptTask {
  private harness: Harness | undefined;
  /** The engine's own failure behind a call from the script, which the script must not hide. */
  private hostFailure: { error: unknown } | undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly compiled: CompiledScript,
    settings: Settings,
    host: Partial<Host>,
  ) {
    const guarded: Host = {
      writePairs: (pairs) => this.serve(() => host.writePairs?.(pairs)),
      readRuns: () => this.serve(() => host.readRuns?.() ?? NO_RUNS),
      writeRows: (rows) => this.serve(() => host.writeRows?.(rows)),
    };
    this.harness = this.attempt(() => runtime.start(compiled, settings, guarded));
  }

  run(work: (harness: Harness) => void): void {
    this.attempt(() => work(this.harness!));
  }

  finish(): Report {
    const report = this.attempt(() => bounded(this.harness!.report()));
    this.runtime.release();
    return report;
  }

  private serve<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      this.hostFailure ??= { error };
      throw error;
    }
  }

  private attempt<Result>(work: () => Result): Result {
    try {
      const result = work();
      if (!this.hostFailure) return result;
    } catch (error) {
      if (!this.hostFailure) throw this.explain(error);
    }
    throw this.hostFailure.error;
  }

  private explain(error: unknown): StagelightError {
    const failure = error instanceof SandboxFailure ? error : new SandboxFailure(error);
    const { line, message } = describeFailure(failure.thrown, this.whereabouts());
    const span = line === undefined ? undefined : lineSpan(this.compiled.source, line);
    const code = failure.isLimit ? 'limit-exceeded' : 'job-failed';
    return StagelightError.from({ code, message, span, log: this.logged() });
  }

  private logged(): string[] | undefined {
    try {
      return this.harness && bounded(this.harness.report()).log;
    } catch {
      return undefined;
    }
  }

  private whereabouts(): string {
    try {
      return String(this.harness?.whereabouts() ?? '').slice(0, 2 * LOG_LINE_LENGTH);
    } catch {
      // A sandbox that is out of memory may not be able to say.
      return '';
    }
  }
}
