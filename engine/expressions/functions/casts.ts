import { decimalOf, sqlTypeName, type SqlType } from '../../model/sql-type.ts';
import { castTo } from '../coercion.ts';
import type { Example, FunctionEntry } from '../entry.ts';
import { literal } from '../tree.ts';
import { takes } from '../type-rules.ts';

function casting(
  name: string,
  type: SqlType,
  argument: string,
  expected: Example[1],
): FunctionEntry {
  return {
    name,
    signature: `${name}(x)`,
    help: `CAST(x AS ${sqlTypeName(type).toUpperCase()}).`,
    types: takes(['any'], type),
    rewrite: ({ args }) => castTo(args[0]!, type),
    examples: [[`${name}(${argument})`, expected]],
  };
}

export const CASTS: FunctionEntry[] = [
  casting('string', 'text', '1.50', '1.50'),
  casting('boolean', 'boolean', "'yes'", true),
  casting('tinyint', 'int8', "'7'", 7),
  casting('smallint', 'int16', "'7'", 7),
  casting('int', 'int32', '7.9', 7),
  casting('bigint', 'integer', 'true', 1),
  casting('float', 'float32', '1.1', 1.1),
  casting('double', 'number', "'1e3'", 1000),
  casting('decimal', decimalOf(10, 0), '2.5', 3),
  casting('binary', 'binary', "'abc'", 'YWJj'),
  casting('date', 'date', "'2024-03-27 02:30:00'", '2024-03-27'),
  casting('timestamp', 'timestamp', '86400', '1970-01-02 00:00:00'),
  casting('time', 'time', "'2:30'", '02:30:00'),
  {
    name: 'typeof',
    signature: 'typeof(x)',
    help: "Spark's name for the type of x.",
    types: takes(['any'], 'text'),
    rewrite: ({ args }) =>
      literal(args[0]!.type === 'time' ? 'time(6)' : sqlTypeName(args[0]!.type), 'text'),
    examples: [
      ['typeof(1)', 'int'],
      ["typeof(TIME '10:15:00')", 'time(6)'],
      ['typeof(1.5 * 2)', 'decimal(4,1)'],
      ["typeof(map('a', array(1L)))", 'map<string,array<bigint>>'],
    ],
  },
];
