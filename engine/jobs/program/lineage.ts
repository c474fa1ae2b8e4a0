// A program's steps, and what has been computed of them.
import { StagelightError } from '../../model/errors.ts';
import type { Partition, Step } from './protocol.ts';
import type { TaskInput } from './task-inputs.ts';

export interface Persisted<Chunk> {
  name: string;
  onDisk: boolean;
  partitions: Map<number, Chunk[]>;
}

export interface Node<Chunk> {
  step: Step;
  partitions: number;
  /** Its function. */
  code?: Uint8Array;
  /** What each partition is read from. A shuffle has these once it has run. */
  inputs?: TaskInput<Chunk>[];
  /** The stage that wrote its shuffle, or last kept a partition. */
  stage?: number;
  persisted?: Persisted<Chunk>;
}

const MOST_PARTITIONS = 20_000;

export function checkPartitions(count: number): number {
  if (Number.isInteger(count) && count >= 0 && count <= MOST_PARTITIONS) return count;
  const message = `An RDD has a whole number of partitions, up to ${MOST_PARTITIONS}, and not ${count}.`;
  throw new StagelightError('limit-exceeded', message);
}

export class Lineage<Chunk> {
  private readonly nodes = new Map<number, Node<Chunk>>();

  get(id: number): Node<Chunk> {
    const node = this.nodes.get(id);
    if (!node) throw new Error(`The program's step ${id} is not defined.`);
    return node;
  }

  add(node: Node<Chunk>): number {
    if (this.nodes.has(node.step.id)) throw new Error(`Step ${node.step.id} is defined twice.`);
    this.nodes.set(node.step.id, node);
    return node.partitions;
  }

  /** Gives the step, if there was one. */
  remove(id: number): Node<Chunk> | undefined {
    const node = this.nodes.get(id);
    this.nodes.delete(id);
    return node;
  }
}

/** The partitions from which a narrow step computes one of its own. */
export function readsOf(step: Extract<Step, { kind: 'narrow' }>, index: number): Partition[] {
  return step.reads?.[index] ?? step.parents.map((parent) => [parent, index]);
}

export const labelOf = ({ name, line }: { name?: string; line?: number }) =>
  line ? `${name} at line ${line}` : String(name);
