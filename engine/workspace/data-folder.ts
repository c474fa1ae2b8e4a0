import { randomBytes } from 'node:crypto';
import { mkdir, readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { StagelightError } from '../model/errors.ts';
import { removeTree } from './disk.ts';

const CATALOGUE = 'catalogue.sqlite';
const SUBFOLDERS = ['datasets', 'runs', 'scratch'];
const ID = /^[0-9a-f]{16}$/;

export function newId(): string {
  return randomBytes(8).toString('hex');
}

/**
 * Where everything lies. Paths are made of our own ids and numbers, never of a name that a user gave.
 *
 *     catalogue.sqlite          what exists; a file that it does not list is swept away
 *     datasets/ID/0, 1, ...     the files as they arrived
 *     runs/ID/events.jsonl      a run's events, and beside them a folder per result
 *     scratch/                  caches and unfinished files; emptied at every start
 */
export class DataFolder {
  readonly root: string;
  readonly catalogue: string;
  readonly datasets: string;
  readonly runs: string;
  readonly scratch: string;

  constructor(path: string) {
    this.root = resolve(path);
    this.catalogue = join(this.root, CATALOGUE);
    this.datasets = join(this.root, 'datasets');
    this.runs = join(this.root, 'runs');
    this.scratch = join(this.root, 'scratch');
  }

  dataset(id: string): string {
    return join(this.datasets, checked(id));
  }

  run(id: string): string {
    return join(this.runs, checked(id));
  }

  eventLog(id: string): string {
    return join(this.run(id), 'events.jsonl');
  }

  results(id: string): string {
    return join(this.run(id), 'results');
  }

  /** A path that nothing has yet. */
  temporary(): string {
    return join(this.scratch, newId());
  }

  /** Creates the folder. Refuses one in which sweeping would delete files that are not ours. */
  async claim(): Promise<void> {
    let names: string[];
    try {
      await mkdir(this.root, { recursive: true, mode: 0o700 });
      names = await readdir(this.root);
    } catch (error) {
      const cause = (error as Error).message;
      throw new StagelightError('invalid-input', `The data folder cannot be used: ${cause}`);
    }
    const taken = names.find((name) => SUBFOLDERS.includes(name.toLowerCase()));
    if (taken === undefined || names.includes(CATALOGUE)) return;
    throw new StagelightError(
      'conflict',
      `${this.root} holds "${taken}" but no ${CATALOGUE}, so it is not a Stagelight data folder. ` +
        'Choose an empty or new folder with --data.',
    );
  }

  /** Removes what a crash left behind. Only the holder of the folder's lock may call it. */
  async sweep(listed: { datasets: Set<string>; runs: Set<string> }): Promise<void> {
    await removeTree(this.scratch);
    await mkdir(this.scratch);
    for (const kind of ['datasets', 'runs'] as const) {
      await mkdir(this[kind], { recursive: true });
      for (const id of await readdir(this[kind])) {
        if (ID.test(id) && !listed[kind].has(id)) await removeTree(join(this[kind], id));
      }
    }
  }
}

function checked(id: string): string {
  if (!ID.test(id)) throw new StagelightError('not-found', `"${id}" is not an id.`);
  return id;
}
