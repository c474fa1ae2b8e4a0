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
  ...named('WITHIN GROUP', 'Use percentile(x, fraction), or sort_array(collect_list(x)).'),
  ...named('FETCH FIRST,FETCH NEXT', 'Use LIMIT.'),
  ...named('SIMILAR TO', 'Use LIKE or RLIKE.'),
  ...named('IGNORE NULLS,COLLATE,AT TIME,INTO,EXCLUDE'),
  ['=>', ['A named argument', 'Give the arguments in order.']],
  ['| >', ['The pipe operator |>', 'Use WITH to name each step.']],
]);

/** Spark's functions that people reach for and will not find, with what to write instead. */
export const UNSUPPORTED_FUNCTIONS = new Map<string, Refusal>([
  ...named('first,last,any_value', 'Use min, max, min_by or max_by.'),
  ...named('first_value,last_value,nth_value', 'Use min_by, max_by, lag or lead with OVER.'),
  ...named('percent_rank,cume_dist', 'Divide rank() OVER (…) by count(*) OVER ().'),
  ...named('approx_count_distinct', 'Use count(DISTINCT x), which is exact.'),
  ...named('percentile_cont,percentile_disc', 'Use percentile or percentile_approx.'),
  ...named('string_agg,listagg,group_concat', "Use array_join(sort_array(collect_list(x)), ', ')."),
  ...named('bool_and,bool_or,every,any,some', 'Use min or max, which take true and false.'),
  ...named('mode', 'Count each value with GROUP BY, then use max_by.'),
  ...named('rand,random,randn,uuid,shuffle', 'A job gives the same answer on every run.'),
  ...named('reflect,java_method,identifier'),
  ...named('covar_pop,covar_samp,skewness,kurtosis'),
]);
