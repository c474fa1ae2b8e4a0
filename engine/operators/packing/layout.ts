// A column at rest in the cache. Reading it is bound by the speed of memory, so each row is only its
// distance from the least value, in the one, two or four bytes that the range needs:
//
//   value = least + distance * unit            integers; a unit of 10^6 suits whole seconds
//   value = (least + distance) / unit          doubles that are decimals of a few places
//   code  = distance                           text
//
//   block = bytes per row, kind, least, span, unit, has nulls, [nulls], distances, zones or dictionary
//         | 0, has bounds, [least and greatest], column
//
// Either way a block knows its least and greatest value, which is its zone map. Where packed numbers are clustered,
// as times and keys often are, it also has the least and greatest distance of each zone of its rows.

export const ZONE_ROWS = 4096;

export const PACKED_KINDS = ['text', 'int', 'long', 'double'] as const;

/** Told of rows that a zone map ruled out unread. */
export type OnSkip = (rows: number) => void;

export const NO_ROWS = new Int32Array(0);

export interface Scale {
  least: bigint;
  /** The greatest distance. */
  span: number;
  unit: number;
}
