// `rdd.cache().first()` computes one whole partition while the other workers wait, and the next action
// then leaves that one's worker idle. So spare workers keep the partitions that follow, ahead of need.
//
// The program is not to notice: what such a task prints and adds to accumulators counts when its
// partition is first read, and if it fails, the partition is simply not kept.
import type { Lineage, Node } from './lineage.ts';

export interface Ahead<Chunk> {
  /** The persisted step. */
  root: Node<Chunk>;
  partitions: number[];
}

/** Less is computed in no time. */
const LEAST_BYTES = 2 ** 20;
/** The action waits for these tasks, so they may not be much larger than its own. */
const SLACK = 1.25;

/** The text at the start of a plain chain of steps, and the first of those that is persisted. */
function chainOf<Chunk>(lineage: Lineage<Chunk>, last: Node<Chunk>) {
  let persisted: Node<Chunk> | undefined;
  for (let node = last; ;) {
    const { step } = node;
    if (node.persisted) persisted = node;
    if (step.kind !== 'narrow') return { source: node, persisted };
    const [parent, ...others] = step.parents;
    if (step.reads || others.length > 0) return { source: node };
    node = lineage.get(parent!);
  }
}

/** What `spare` workers can keep while a stage computes these partitions of `last`. */
export function aheadOf<Chunk>(
  lineage: Lineage<Chunk>,
  last: Node<Chunk>,
  wanted: number[],
  spare: number,
): Ahead<Chunk> | undefined {
  if (spare <= 0) return undefined;
  const { source, persisted: root } = chainOf(lineage, last);
  if (!root) return undefined;
  const sizes = (source.inputs ?? []).map((input, index) => {
    const isToDo = input.format === 'lines' && !root.persisted!.partitions.has(index);
    return isToDo && !input.split.codec ? input.split.end - input.split.start : 0;
  });
  const most = SLACK * Math.max(0, ...wanted.map((index) => sizes[index] ?? 0));
  const partitions = sizes
    .flatMap((size, i) => (size >= LEAST_BYTES && size <= most && !wanted.includes(i) ? i : []))
    .slice(0, spare);
  return partitions.length > 0 ? { root, partitions } : undefined;
}
