import type { BooleanColumn } from '../../columns/batch.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import type { WordEncoder } from './words.ts';

export const BOOLEAN_WORDS: WordEncoder = {
  encode(column, lane) {
    operatorKernels().distancesToInts((column as BooleanColumn).values, 1, lane.length, 0, lane);
  },

  /** The word of NULL has a low byte of 0. */
  decode: (lane) => ({ kind: 'boolean', values: new Uint8Array(lane), nulls: null }),
};
