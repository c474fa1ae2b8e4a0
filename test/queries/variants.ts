/** Ways to run a query that must all give the same rows. With 64 bytes, every operator spills. */
export const VARIANTS = [
  { settings: { workers: 1 } },
  { settings: { workers: 2, partitionSize: 64, reducers: 3 } },
  { settings: { workers: 3, partitionSize: 200, reducers: 2, combine: false }, optimize: false },
  { settings: { workers: 2, memory: 64, shuffle: 'disk' } },
];

/** Opens the files of `writeTables` once, so that each run need not. */
export async function openTables(engine, files) {
  const tables = {};
  for (const [name, table] of Object.entries(files)) {
    tables[name] = { kind: 'text', reading: await engine.open(table.files, table.read) };
  }
  return tables;
}
