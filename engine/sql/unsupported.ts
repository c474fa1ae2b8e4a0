const READ_ONLY = 'A job may define temporary views, and then has one query.';

type Refusal = readonly [feature: string, advice?: string];

const named = (keys: string, advice?: string) =>
  keys.split(',').map((key): [string, Refusal] => [key, [key, advice]]);

/** Statements that a job cannot have, by their first word. */
export const STATEMENTS = new Map<string, Refusal>(
  named(
    'INSERT,UPDATE,DELETE,MERGE,DROP,ALTER,TRUNCATE,SET,RESET,USE,SHOW,' +
      'ANALYZE,LOAD,ADD,REFRESH,GRANT,REVOKE,CALL,DECLARE,EXECUTE,BEGIN,COPY',
    READ_ONLY,
  ),
);

/** SQL that is refused by name where the parser stops at it, by its one or two opening tokens. */
export const CLAUSES = new Map<string, Refusal>([
  ...named('FETCH FIRST,FETCH NEXT', 'Use LIMIT.'),
  ...named('SIMILAR TO', 'Use LIKE or RLIKE.'),
  ...named('COLLATE,AT TIME,INTO,EXCLUDE'),
  ...named('APPROX NEAREST,EXACT NEAREST,ASOF JOIN', 'Join, and use QUALIFY with row_number().'),
  ['AS OF', ['Reading an earlier version with AS OF']],
  ['| >', ['The pipe operator |>', 'Use WITH to name each step.']],
]);

/** Spark's functions that are missing, by their names, with what to write instead. */
export const UNSUPPORTED_FUNCTIONS: readonly (readonly [names: RegExp, advice?: string])[] = [
  [
    /^(rand|random|randn|randstr|uniform|uuid|shuffle)$/,
    'A job gives the same answer on every run.',
  ],
  [/^group_concat$/, "Use listagg(x, ', ')."],
  [/^monotonically_increasing_id$/, 'Use row_number() OVER (ORDER BY …).'],
  [/^(approx_top_k|count_min_sketch)/, 'Use GROUP BY with count(*), ORDER BY and LIMIT.'],
  [/^histogram_numeric$/, 'Group by width_bucket(x, low, high, count).'],
  [/^(hll|theta|tuple)_/, 'Use count(DISTINCT x).'],
  [/^kll_/, 'Use percentile.'],
  [/variant|^(try_)?parse_json$/, 'Use from_json or get_json_object.'],
  [/^(xpath|st_|input_file_)|^(from|to|schema_of)_(xml|avro|protobuf)$/],
  [
    /^((current_|session_)?user|current_(catalog|database|schema|path)|version|spark_partition_id)$/,
  ],
  [/^localtime$/, 'Use current_time().'],
  [/^(unix|timestamp)_nanos$/, 'Timestamps are in microseconds.'],
  [/^(collate|collation|measure|(try_)?reflect|java_method|identifier)$/],
];
