// Zone maps of packed blocks: each zone's least and greatest distance. See packing/layout.ts.
import { Bytes, Ints, Words } from '../../kernels/span.as';
import { boundInts } from '../../kernels/vectors/rows.as';

export function boundZones(distances: Ints, rows: i32, zoneRows: i32, zones: Ints): void {
  for (let row = 0; row < rows; row += zoneRows, zones = zones.from(2)) boundInts(distances.from(row), min(zoneRows, rows - row), zones);
}

/** Flags the zones that may hold a key of an exact set, whose last bit is `span`. A distance plus `shift` is its bit. */
export function flagZonesWithKeys(zones: Ints, count: i32, shift: i64, span: i64, words: Words, flags: Bytes): void {
  for (let zone = 0; zone < count; zone++) {
    const last = min(shift + zones[zone * 2 + 1], span) >> 5;
    let word = max(shift + zones[zone * 2], 0) >> 5;
    while (word <= last && words[<i32>word] === 0) word++;
    flags[zone] = <u8>(word <= last);
  }
}
