import { arrayOf, isWhole, sameType } from '../../model/sql-type.ts';
import { resolveCall } from '../index.ts';
import { literal } from '../tree.ts';
import { BITMAP_BYTES } from '../text/encodings.ts';
import { argumentOf } from './arguments.ts';
import type { AggregateEntry } from './entry.ts';

function ofVectors(name: 'vector_sum' | 'vector_avg', help: string): AggregateEntry {
  return {
    name,
    usage: 'vector',
    help,
    arity: [1, 1],
    define(use) {
      const vector = arrayOf('float32');
      return use.aggregate(
        name,
        [argumentOf(use, 0, 'an array of FLOAT', (type) => sameType(type, vector), vector)],
        vector,
      );
    },
  };
}

function ofBitmaps(operation: 'and' | 'or' | 'construct', help: string): AggregateEntry {
  const name = `bitmap_${operation}_agg` as const;
  return {
    name,
    usage: operation === 'construct' ? 'n' : 'bytes',
    help,
    arity: [1, 1],
    define(use) {
      const value =
        operation === 'construct'
          ? argumentOf(use, 0, 'an integer', isWhole, 'integer')
          : argumentOf(use, 0, 'bytes', (type) => type === 'binary', 'binary');
      const digits = [
        literal(operation === 'and' ? 'FF' : '00', 'text'),
        literal(BITMAP_BYTES, 'int32'),
      ];
      const ofNoRows = resolveCall('unhex', [resolveCall('repeat', digits)]);
      return resolveCall('coalesce', [use.aggregate(name, [value], 'binary'), ofNoRows]);
    },
  };
}

export const ELEMENTWISE: AggregateEntry[] = [
  ofVectors('vector_sum', 'The sum of arrays of FLOAT, item by item.'),
  ofVectors('vector_avg', 'Their mean, item by item.'),
  ofBitmaps('construct', 'A bitmap of 4,096 bytes with the bits at these positions set.'),
  ofBitmaps('or', 'The OR of bitmaps.'),
  ofBitmaps('and', 'The AND of bitmaps.'),
];
