import type { Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import type { TextWords } from './text-words.ts';
import { Lanes } from './words.ts';

/** For a key of one text column with no NULL so far: its words already number the keys, from 1. */
export class SerialTuples {
  constructor(private readonly text: TextWords) {}

  get size(): number {
    return this.text.size;
  }

  lookUp({ words }: Lanes, ids: Int32Array): void {
    operatorKernels().serialIds(words, ids.length, ids);
  }

  /** The tuples by their numbers. */
  lanes(arena: Arena): Lanes {
    const lanes = new Lanes(1, this.size, arena);
    vectorKernels().fillSequence(lanes.words, 1, lanes.rows);
    return lanes;
  }
}
