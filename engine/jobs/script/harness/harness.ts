import { DEEPEST } from './json-values.ts';
import { Mapper } from './mapper.ts';
import type { Harness, Host, ScriptModule, Settings } from './protocol.ts';
import { combineAll, reduceAll } from './reducer.ts';
import type { Representation } from './representation.ts';
import { Script } from './script.ts';

/** V8 keeps 10, which copying a nested value uses up before the script's own line is reached. */
const STACK_FRAMES = 5 * DEEPEST;

/** Runs the script's top level, and gives the calls by which a host drives one task. */
export function createHarness(
  module: ScriptModule,
  settings: Settings,
  host: Host,
  representation: Representation,
): Harness {
  Error.stackTraceLimit = STACK_FRAMES;
  const script = new Script(module, settings.params);
  const mapper = new Mapper(script, host, settings, representation);
  return {
    map: ({ length, columns }) => mapper.map(length, columns),
    flush: () => mapper.flush(),
    combine: () => combineAll(script, host),
    reduce: () => reduceAll(script, host),
    report() {
      const combiner = { rowsIn: mapper.pairsIn, rowsOut: mapper.pairsOut };
      return { ...script.report(), ...(mapper.combines && { combiner }) };
    },
    whereabouts: () => script.whereabouts(),
  };
}
