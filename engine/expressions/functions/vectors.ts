import { arrayOf } from '../../model/sql-type.ts';
import type { Example, FunctionEntry } from '../entry.ts';
import { fail } from '../failure.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { takes } from '../type-rules.ts';

type Vector = (number | null)[];

const VECTOR = arrayOf('float32');

const isComplete = (vector: Vector): vector is number[] => !vector.includes(null);

const dot = (a: number[], b: number[]) => a.reduce((sum, x, i) => sum + x * b[i]!, 0);

function norm(vector: number[], degree: number): number {
  if (degree === 1) return vector.reduce((sum, x) => sum + Math.abs(x), 0);
  if (degree === 2) return Math.sqrt(dot(vector, vector));
  if (degree === Infinity) return vector.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  fail(`A norm's degree is 1, 2 or infinity, but this is ${degree}.`);
}

function ofPair(
  name: string,
  help: string,
  compute: (a: number[], b: number[]) => number | null,
  ...examples: Example[]
): FunctionEntry {
  const local = rowwise((a: Vector, b: Vector) => {
    if (a.length !== b.length)
      fail(
        `${name} needs vectors of one length, but these have ${a.length} and ${b.length} items.`,
      );
    const result = isComplete(a) && isComplete(b) ? compute(a, b) : null;
    return result && Math.fround(result);
  });
  return {
    name,
    signature: `${name}(a, b)`,
    help,
    types: takes([VECTOR, VECTOR], 'float32'),
    local,
    fails: true,
    examples,
  };
}

export const VECTORS: FunctionEntry[] = [
  ofPair('vector_inner_product', 'The dot product of two arrays of FLOAT.', dot, [
    'vector_inner_product(array(1F, 2F), array(3F, 4F))',
    11,
  ]),
  ofPair(
    'vector_cosine_similarity',
    'The cosine of the angle between them; NULL if either has no length.',
    (a, b) => {
      const scale = norm(a, 2) * norm(b, 2);
      return scale === 0 ? null : dot(a, b) / scale;
    },
    ['vector_cosine_similarity(array(2F, 0F), array(-1F, 0F))', -1],
  ),
  ofPair(
    'vector_l2_distance',
    'The straight distance between them.',
    (a, b) =>
      norm(
        a.map((x, i) => x - b[i]!),
        2,
      ),
    ['vector_l2_distance(array(1F, 1F), array(4F, 5F))', 5],
  ),
  {
    name: 'vector_norm',
    signature: 'vector_norm(vector[, degree])',
    help: 'Its length, by the norm of degree 1, 2 (the default) or infinity.',
    types: takes([VECTOR, 'float32?'], 'float32'),
    local: rowwise((vector: Vector, degree: number = 2) =>
      isComplete(vector) ? Math.fround(norm(vector, degree)) : null,
    ),
    fails: true,
    examples: [['vector_norm(array(3F, -4F), 1F)', 7]],
  },
  {
    name: 'vector_normalize',
    signature: 'vector_normalize(vector[, degree])',
    help: 'Scaled to a length of 1; NULL if it has none.',
    types: takes([VECTOR, 'float32?'], VECTOR),
    local: rowwise((vector: Vector, degree: number = 2) => {
      if (!isComplete(vector)) return null;
      const length = Math.fround(norm(vector, degree));
      return length === 0 && vector.length > 0 ? null : vector.map((x) => Math.fround(x / length));
    }),
    fails: true,
    examples: [['vector_normalize(array(3F, 4F))', [0.6, 0.8]]],
  },
];
