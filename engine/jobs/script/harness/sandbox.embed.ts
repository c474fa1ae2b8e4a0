// The harness as QuickJS runs it. Only JSON crosses the wall, in either direction.
import { createHarness } from './harness.ts';
import type { Harness, Host, ScriptModule, Settings } from './protocol.ts';
import { PLAIN } from './representation.ts';

/** Calls one of the other side's functions by name. */
type Line<Side> = (name: keyof Side, argument: string) => string;

export function start(module: ScriptModule, settings: string, toHost: Line<Host>): Line<Harness> {
  const { parse, stringify } = JSON;
  const host: Host = {
    writePairs: (pairs) => toHost('writePairs', stringify(pairs)),
    readRuns: () => toHost('readRuns', 'null'),
    writeRows: (rows) => toHost('writeRows', stringify(rows)),
  };
  const harness = createHarness(module, parse(settings) as Settings, host, PLAIN);
  return (name, argument) => stringify(harness[name](parse(argument) as never) ?? null);
}
