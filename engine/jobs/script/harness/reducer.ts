import { JsonCopier } from './json-values.ts';
import { KeyGroups } from './key-groups.ts';
import { combineValues } from './mapper.ts';
import type { Host, Json, Row } from './protocol.ts';
import type { Script } from './script.ts';

const WRITE_BYTES = 2 ** 21;

/** Without a `reduce`, each pair is a row. */
function passOn(key: Json, values: Iterable<Json>, emit: (row: Row) => void): void {
  for (const value of values) emit({ key, value });
}

export function reduceAll(script: Script, host: Host): void {
  const { reduce = passOn } = script.exports;
  const copier = new JsonCopier('A row', { nullForNaN: true });
  let rows: Row[] = [];

  function emit(given: unknown): void {
    const row = copier.copy(given);
    if (typeof row !== 'object' || row === null || Array.isArray(row)) {
      throw new TypeError('reduce emits one object for each row: emit({ column: value }).');
    }
    rows.push(row);
    if (copier.bytes < WRITE_BYTES) return;
    host.writeRows(rows);
    [rows, copier.bytes] = [[], 0];
  }

  const groups = new KeyGroups(host);
  script.step = 'reduce';
  while (groups.nextKey()) {
    script.subject = groups.key;
    reduce(groups.key, groups.values(), emit, script.context);
  }
  script.step = undefined;
  if (rows.length > 0) host.writeRows(rows);
}

/** A combiner that stands alone, as Hadoop's does: sorted pairs in, fewer sorted pairs out. */
export function combineAll(script: Script, host: Host): void {
  const groups = new KeyGroups(host);
  while (groups.nextKey()) {
    const { key } = groups;
    while (groups.hasMore()) {
      const values = groups.take();
      const value = values.length > 1 ? combineValues(script, key, values) : values[0]!;
      host.writePairs({ keys: [key], counts: [1], values: [value] });
    }
  }
}
