import { arch, availableParallelism, cpus, type } from 'node:os';
import { plural } from '../model/figures.ts';
import { formatSize } from '../model/size.ts';
import { machineMemory } from '../resources/machine-memory.ts';
import { packageVersion } from './build-stamp.ts';

let description: string | undefined;

/** What a reader of a timing needs to know of where it was taken. It names no host or user. */
export function describeMachine(): string {
  return (description ??= [
    cpus()[0]?.model.trim(),
    plural(availableParallelism(), 'core'),
    `${formatSize(machineMemory())} of memory`,
    `${type()} ${arch()}`,
    `Node ${process.versions.node}`,
    `Stagelight ${packageVersion()}`,
  ]
    .filter(Boolean)
    .join(', '));
}
