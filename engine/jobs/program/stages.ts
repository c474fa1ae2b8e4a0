// Cuts a job into stages. Narrow steps fuse, and a stage ends where a shuffle begins:
//
//   textFile > flatMap > map > [shuffle] > reduceByKey > collect
//   '------- stage 0 --------------'  '-------- stage 1 -------'
//
// The walk back from the action stops at a shuffle that has run, and at partitions that are kept.
// If a stage would compute a persisted partition twice, as for `rdd.union(rdd)`, one before it keeps that.
import type { PlannedStage } from '../../model/events.ts';
import { labelOf, readsOf, type Lineage, type Node } from './lineage.ts';
import type { Recipe } from './protocol.ts';
import type { TaskInput } from './task-inputs.ts';

export interface ProgramStage<Chunk> {
  /** The step that its tasks compute, and which partitions of it. */
  root: Node<Chunk>;
  partitions: number[];
  /** What they write to. The job's last stage has none. */
  shuffle?: Node<Chunk>;
  /** They write nothing, and run so that their partitions are kept. */
  onlyKeeps?: boolean;
  reads: Set<Node<Chunk>>;
  operators: Set<string>;
  fromCache: boolean;
}

type Wanted<Chunk> = Pick<ProgramStage<Chunk>, 'root' | 'partitions' | 'shuffle' | 'onlyKeeps'>;

const keyOf = ({ step }: { step: { id: number } }, index: number) => `${step.id} ${index}`;

export const allOf = ({ partitions }: { partitions: number }) => [...Array(partitions).keys()];

class Cutter<Chunk> {
  /** Each after those that it reads, in the order in which they run. */
  readonly stages: ProgramStage<Chunk>[] = [];
  readonly skipped = new Set<number>();
  private readonly shuffles = new Set<Node<Chunk>>();
  /** The partitions that the stages so far will have kept. */
  private readonly kept = new Set<string>();

  constructor(private readonly lineage: Lineage<Chunk>) {}

  /** Works through a list, and not by recursion, as a loop's lineage may have thousands of shuffles. */
  cut(root: Node<Chunk>, partitions: number[]): void {
    const waiting: Wanted<Chunk>[] = [{ root, partitions }];
    for (let next; (next = waiting.at(-1));) {
      const { stage, keeps, shared } = this.draft(next);
      const shuffle = [...stage.reads].find((node) => !node.inputs && !this.shuffles.has(node));
      if (shuffle?.step.kind === 'shuffle') {
        const parent = this.lineage.get(shuffle.step.parent);
        waiting.push({ root: parent, partitions: allOf(parent), shuffle });
        continue;
      }
      if (shared) {
        const partitions = allOf(shared).filter((index) => keeps.has(keyOf(shared, index)));
        waiting.push({ root: shared, partitions, onlyKeeps: true });
        continue;
      }
      waiting.pop();
      for (const node of stage.reads) if (node.inputs) this.skipped.add(node.stage!);
      for (const key of keeps) this.kept.add(key);
      if (stage.shuffle) this.shuffles.add(stage.shuffle);
      this.stages.push(stage);
    }
  }

  private draft(wanted: Wanted<Chunk>) {
    const stage: ProgramStage<Chunk> = {
      ...wanted,
      reads: new Set(),
      operators: new Set(),
      fromCache: false,
    };
    const seen = new Map<string, Node<Chunk> | undefined>();
    const keeps = new Set<string>();
    let shared: Node<Chunk> | undefined;
    /** Gives the nearest persisted step that has to be computed for the partition. */
    const visit = (node: Node<Chunk>, index: number): Node<Chunk> | undefined => {
      const key = keyOf(node, index);
      if (seen.has(key)) {
        shared ??= seen.get(key);
        return seen.get(key);
      }
      const { step, persisted } = node;
      if (persisted?.partitions.has(index) || this.kept.has(key)) {
        stage.fromCache = true;
        return void stage.operators.add(`Read ${persisted!.name} from the cache`);
      }
      if (persisted) keeps.add(key);
      let nearest = persisted && node;
      for (const [id, part] of step.kind === 'narrow' ? readsOf(step, index) : []) {
        const below = visit(this.lineage.get(id), part);
        nearest ??= below;
      }
      if (step.kind === 'shuffle') stage.reads.add(node);
      else if (step.name) stage.operators.add(labelOf(step));
      seen.set(key, nearest);
      return nearest;
    };
    for (const index of wanted.partitions) visit(wanted.root, index);
    return { stage, keeps, shared };
  }
}

/** A job's stages, and those of earlier jobs whose output spares it others. */
export function cutJob<Chunk>(lineage: Lineage<Chunk>, root: Node<Chunk>, partitions: number[]) {
  const cutter = new Cutter(lineage);
  cutter.cut(root, partitions);
  return { stages: cutter.stages, skipped: [...cutter.skipped].sort((a, b) => a - b) };
}

/** `action` names the last stage. */
export function describeStages<Chunk>(
  stages: ProgramStage<Chunk>[],
  { job, firstId, action }: { job: number; firstId: number; action: string },
): PlannedStage[] {
  const ids = new Map(stages.map(({ shuffle }, i) => [shuffle, firstId + i]));
  return stages.map(({ root, shuffle, onlyKeeps, reads, operators, partitions, fromCache }, i) => {
    const aim = onlyKeeps ? `Cache ${root.persisted!.name}` : action;
    const name = shuffle ? labelOf({ name: 'shuffle', ...shuffle.step }) : aim;
    return {
      id: firstId + i,
      job,
      name,
      role: reads.size > 0 ? 'reduce' : 'map',
      operators: [...operators, shuffle ? `Shuffle for ${name}` : name],
      inputs: [...reads].map((node) => ({ stage: ids.get(node) ?? node.stage!, via: 'shuffle' })),
      tasks: partitions.length,
      ...(fromCache && { fromCache }),
    };
  });
}

/** How one task comes by a partition. `keeping` has those that the stage's earlier tasks will keep. */
export function recipeOf<Chunk>(
  lineage: Lineage<Chunk>,
  root: Node<Chunk>,
  index: number,
  keeping: Set<string>,
) {
  const inputs: TaskInput<Chunk>[] = [];
  const narrow = new Set<Node<Chunk>>();
  const onDisk: number[] = [];
  function visit(node: Node<Chunk>, partition: number): Recipe {
    const { step, persisted } = node;
    const chunks = persisted?.partitions.get(partition);
    const key = keyOf(node, partition);
    const keep = persisted && !chunks && !keeping.has(key);
    if (keep) keeping.add(key);
    if (keep && persisted.onDisk) onDisk.push(step.id);
    const own = { step: step.id, partition, ...(keep && { keep }) };
    if (!chunks && step.kind === 'narrow') {
      narrow.add(node);
      const from = readsOf(step, partition).map(([id, part]) => visit(lineage.get(id), part));
      return { ...own, from };
    }
    const input: TaskInput<Chunk> = chunks
      ? { format: 'chunks', chunks }
      : node.inputs![partition]!;
    return { ...own, input: inputs.push(input) - 1, format: input.format };
  }
  return { recipe: visit(root, index), inputs, narrow: [...narrow], onDisk };
}
