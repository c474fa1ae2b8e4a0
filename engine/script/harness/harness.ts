import { Mapper } from './mapper.ts';
import type { Harness, Host, ScriptModule, Settings } from './protocol.ts';
import { combineAll, reduceAll } from './reducer.ts';
import { Script } from './script.ts';

/** Runs the script's top level, and gives the calls by which a host drives one task. */
export function createHarness(module: ScriptModule, settings: Settings, host: Host): Harness {
  const script = new Script(module, settings.params);
  const mapper = new Mapper(script, host, settings);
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
