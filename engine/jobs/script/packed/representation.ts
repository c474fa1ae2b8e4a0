import type { Json } from '../harness/protocol.ts';
import { PLAIN, type Representation, type RowMaker } from '../harness/representation.ts';
import { canHaveCode, objectMaker } from './object-code.ts';
import { PackedPairs } from './packed-pairs.ts';

/** Typed arrays and generated code, which pay under V8's compiler. For the tasks of one script. */
export function packedRepresentation(): Representation {
  let pairs: PackedPairs | undefined;
  let latest: { names: string; maker: RowMaker } | undefined;
  return {
    rowMaker(names) {
      if (!canHaveCode(names)) return PLAIN.rowMaker(names);
      if (latest?.names !== JSON.stringify(names)) {
        const maker = objectMaker<Json[][]>(names, (i) => `source[${i}][at]`);
        latest = { names: JSON.stringify(names), maker };
      }
      return latest.maker;
    },
    pairBuffer(mostBytes) {
      // One stays in use if its task failed, or if `combine` emits.
      if (pairs?.mostBytes !== mostBytes || !pairs.isFree) pairs = new PackedPairs(mostBytes);
      pairs.isInUse = true;
      return pairs;
    },
  };
}
