// Which files of a folder or an archive make up its table. The pages ask this before an upload.

export const WHY_LEFT_OUT = {
  marker: 'is hidden, or a marker that a program left',
  underscore: 'starts with an underscore, which hides a file from Spark and Hadoop',
  notes: 'is named like notes about the data',
  unlike: 'is not named like the tables beside it',
  empty: 'is empty',
  removed: 'was removed',
};

export interface LeftOut {
  name: string;
  reason: keyof typeof WHY_LEFT_OUT;
}

/** Hidden files, Hadoop's `_SUCCESS`, and the locks and thumbnails that other programs leave. */
const MARKER =
  /^(\.|~\$|__MACOSX$|_(SUCCESS|temporary|started|committed|(common_|spark_)?metadata|delta_log|logs)(?![a-z.])|thumbs\.db$|desktop\.ini$)|\.crc$/i;
const NOTES = /^(readme|licen[cs]e)\b/i;
const PACKED = String.raw`\.(gz|zst|bz2)`;
const TABLE = new RegExp(String.raw`\.(csv|tsv|tab|psv|xlsx|xlsm)(${PACKED})?$`, 'i');
const PARQUET = /\.(parquet|parq|pq)$/i;
export const JSON_NAME = new RegExp(
  String.raw`\.(json|jsonl|ndjson|jsonlines|geojson)(${PACKED})?$`,
  'i',
);
const COULD_BE_TABLE = new RegExp(
  String.raw`(\.(txt|dat|data|log(\.\d+)?|zip|tar|tgz)|${PACKED}|(^|/)[^./]*)$`,
  'i',
);

export const isMarker = (part: string) => MARKER.test(part);

function reasonInName(name: string): LeftOut['reason'] | undefined {
  const parts = name.split('/');
  if (parts.some(isMarker)) return 'marker';
  if (parts.some((part) => part.startsWith('_') && !part.includes('='))) return 'underscore';
  return parts.some((part) => NOTES.test(part)) ? 'notes' : undefined;
}

const naturalKey = (name: string) => name.replace(/\d+/g, (digits) => digits.padStart(20, '0'));

/** `2.csv` comes before `10.csv`. */
export const inNaturalOrder = (a: string, b: string) => (naturalKey(a) < naturalKey(b) ? -1 : 1);

/** Text comes first, as in release 1, and JSON last, as beside other data it mostly describes that. */
function kindOfTable(names: string[]): RegExp {
  const others = names.filter((name) => !JSON_NAME.test(name));
  const isAmong = (kind: RegExp) => others.some((name) => kind.test(name));
  return [TABLE, COULD_BE_TABLE, PARQUET].find(isAmong) ?? JSON_NAME;
}

/** Sorts paths into those that are read, in order, and the rest. `isWanted` overrules their names. */
export function tableFiles(
  names: string[],
  isWanted: (name: string) => boolean | undefined = () => undefined,
): { taken: string[]; leftOut: LeftOut[] } {
  const kind = kindOfTable(names.filter((name) => !reasonInName(name)));
  const taken: string[] = [];
  const leftOut: LeftOut[] = [];
  for (const name of names.toSorted(inNaturalOrder)) {
    const isAlike = kind.test(name);
    const byName = reasonInName(name) ?? (isAlike ? undefined : 'unlike');
    const wanted = isWanted(name);
    const reason = wanted === false ? 'removed' : !wanted && byName;
    if (reason) leftOut.push({ name, reason });
    else taken.push(name);
  }
  return { taken, leftOut };
}

/** Tells files of one name apart, as `data.csv` and `data.csv (2)`, so that settings can name each. */
export function withDistinctNames<File extends { name: string }>(files: File[]): File[] {
  const used = new Set(files.map(({ name }) => name));
  const copies = new Map<string, number>();
  return files.map((file) => {
    let copy = copies.get(file.name);
    copies.set(file.name, 1);
    if (copy === undefined) return file;
    while (used.has(`${file.name} (${++copy})`));
    copies.set(file.name, copy);
    return { ...file, name: `${file.name} (${copy})` };
  });
}
