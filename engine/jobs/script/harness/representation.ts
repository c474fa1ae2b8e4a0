import { PlainPairs, type PairBuffer } from './pair-buffer.ts';
import type { Json, Row } from './protocol.ts';

export type RowMaker = (columns: Json[][], index: number) => Row;

/** How a mapper makes rows and holds pairs. A script cannot tell one way from another. */
export interface Representation {
  rowMaker(names: string[]): RowMaker;
  pairBuffer(mostBytes: number): PairBuffer;
}

/** Leaves the work to the language's own objects and maps, which is fastest in an interpreter. */
export const PLAIN: Representation = {
  rowMaker(names) {
    const blank: Row = Object.fromEntries(names.map((name) => [name, null]));
    return (columns, index) => {
      const row = { ...blank };
      for (let i = 0; i < names.length; i++) row[names[i]!] = columns[i]![index]!;
      return row;
    };
  },
  pairBuffer: (mostBytes) => new PlainPairs(mostBytes),
};
