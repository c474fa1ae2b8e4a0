// Engines for programs, one of each trust, and a folder for their files.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseJob } from '../../engine/index.ts';
import { localRuns } from '../local-runs.ts';

/** The body starts on line 2. */
export const main = (body) => `export default function main(sc, args) {\n${body}\n}`;

export function programRuns(options = {}) {
  const runs = localRuns(options);
  const { folder } = runs;

  function write(path, content) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }

  /** As from a terminal, unless it is given `tables`. */
  async function run(source, request = {}) {
    const printed = { stdout: '', stderr: '' };
    const print = (stream, text) => (printed[stream] += text);
    const where = request.tables ? {} : { tables: {}, terminal: { folder, print } };
    const outcome = await runs.run(parseJob(source), undefined, { ...where, ...request });
    return { ...outcome, ...printed };
  }

  /** The value of an expression, as JSON gives it back. */
  async function value(expression, before = '', request = {}) {
    const source = main(`${before}\nconsole.log(JSON.stringify(${expression}));`);
    const { error, stdout } = await run(source, request);
    if (error) throw error;
    return JSON.parse(stdout);
  }
  return { ...runs, write, run, value };
}

export const bothTrusts = (options = {}) =>
  [false, true].map((trustScripts) => ({
    trust: trustScripts ? 'trusted' : 'sandboxed',
    ...programRuns({ ...options, trustScripts }),
  }));
