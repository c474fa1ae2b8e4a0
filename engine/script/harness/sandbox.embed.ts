// The harness as QuickJS runs it. Only JSON crosses the wall, in either direction.
import { createHarness } from './harness.ts';
import type { Harness, Host, Run, ScriptModule, Settings } from './protocol.ts';

/** Calls one of the other side's functions by name. */
type Line<Side> = (name: keyof Side, argument: string) => string;

export function start(module: ScriptModule, settings: string, toHost: Line<Host>): Line<Harness> {
  const { parse, stringify } = JSON;
  const harness = createHarness(module, parse(settings) as Settings, {
    writePairs: (pairs) => toHost('writePairs', stringify(pairs)),
    readRuns: () => parse(toHost('readRuns', 'null')) as Run[],
    writeRows: (rows) => toHost('writeRows', stringify(rows)),
  });
  return (name, argument) => stringify(harness[name](parse(argument) as never) ?? null);
}
