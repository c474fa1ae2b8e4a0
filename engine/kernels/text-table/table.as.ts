// An open-addressed table of strings, with linear probing. It numbers them from 0: their codes.
//
//   slots    | hash bits, code + 1 | 0 | ...     the hash's top `slotBits` pick the first slot to try
//   keys     | none | entry 0 | entry 1 | ...    16 bytes each: short text, zeros, then its length
//   offsets  | 0 | end of entry 0 | ...          one more word lies before the first
//   bytes    | the entries, end to end |
//
// Text comes as spans: pairs of addresses, where a value starts and where it ends.
import { Words } from '../span.as';

@unmanaged
export class Strings {
  slots: Words;
  slotBits: u32;
  /** 0 once too much of the text is too long for a key. */
  keys: usize;
  offsets: Words;
  bytes: usize;
  entries: u32;
  entriesCapacity: u32;
  bytesCapacity: u32;
  /** How many of the rows that had to be interned were too long for a key. */
  keylessRows: u32;
  /** How many rows have been flagged as empty. */
  emptyRows: u32;

  /** The low bits of a slot, which hold its code plus one. The others hold those of the hash. */
  @inline
  codeMask(): u32 {
    return (1 << this.slotBits) - 1;
  }

  @inline
  firstSlot(hash: u64): u32 {
    return <u32>(hash >> (64 - this.slotBits));
  }
}
