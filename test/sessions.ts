// A machine for one test file, and drivers that run in sessions of their own on it.
import { afterAll } from 'vitest';
import { withLocalBackend } from '../engine/backends/local/index.ts';
import { Machine } from '../engine/backends/local/machine.ts';
import { batchRows } from '../engine/columns/values.ts';
import { supervise } from '../engine/jobs/runner/supervise.ts';
import { drive } from '../engine/session/index.ts';

export function localSessions(options = {}) {
  const machine = new Machine(options);
  afterAll(() => machine.close());

  /** `driver` is also given `rowsOf`, which runs a plan. Gives the events, and any error. */
  async function inSession(tables, driver, settings = {}, { drill, onEvent } = {}) {
    const events = [];
    const error = await supervise(
      { onEvent: (e) => (events.push(e), onEvent?.(e)) },
      100,
      async (controls) => {
        const execution = { ...controls, tables, settings, drill, folder: machine.newFolder() };
        await withLocalBackend(machine, execution, (backend) =>
          drive(backend, execution, (session) =>
            driver(session, async (plan) =>
              (await session.collect({ plan })).batches.flatMap(batchRows),
            ),
          ),
        );
        return { rows: 0 };
      },
    ).then(
      () => undefined,
      (thrown) => thrown,
    );
    if (error?.code === 'internal') throw error;
    return { error, events, ofType: (type) => events.filter((event) => event.type === type) };
  }
  return { machine, inSession };
}
