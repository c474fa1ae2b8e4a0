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
  ['| >', ['The pipe operator |>', 'Use WITH to name each step.']],
]);

/** Spark's functions that people reach for and will not find, with what to write instead. */
export const UNSUPPORTED_FUNCTIONS = new Map<string, Refusal>([
  ...named('group_concat', "Use listagg(x, ', ')."),
  ...named(
    'rand,random,randn,randstr,uniform,uuid,shuffle',
    'A job gives the same answer on every run.',
  ),
  ...named('monotonically_increasing_id', 'Use row_number() OVER (ORDER BY …).'),
  ...named('approx_top_k', 'Use GROUP BY with count(*), ORDER BY and LIMIT.'),
  ...named('histogram_numeric', 'Group by width_bucket(x, low, high, count).'),
  ...named(
    'hll_sketch_agg,theta_sketch_agg,count_min_sketch',
    'Use count(DISTINCT x), or GROUP BY.',
  ),
  ...named('parse_json,try_parse_json,variant_get', 'Use from_json or get_json_object.'),
  ...named(
    'from_xml,to_xml,xpath,xpath_string,collate,collation,input_file_name,spark_partition_id',
  ),
  ...named('reflect,try_reflect,java_method,identifier'),
]);
