// The functions whose calls Spark spells otherwise than they were written.

const IN_CAPITALS = new Set(
  `acos acosh asin asinh atan atan2 atanh cbrt ceil cos cosh cot csc degrees e exp expm1 floor hypot
  log10 log1p log2 pi power radians rlike regexp regexp_like sec signum sin sinh sqrt tan tanh rank
  dense_rank percent_rank`.split(/\s+/),
);

const STAMP = 'yyyy-MM-dd HH:mm:ss';

/** How many arguments are required, and what it shows for each of the others if that was left out. */
const DEFAULTS: Record<string, [required: number, ...defaults: string[]]> = {
  round: [1, '0'],
  bround: [1, '0'],
  split: [2, '-1'],
  lag: [1, '1', 'NULL'],
  lead: [1, '1', 'NULL'],
  ntile: [0, '1'],
  lpad: [2, ' '],
  rpad: [2, ' '],
  hmac: [2, 'SHA-256'],
  locate: [2, '1'],
  position: [2, '1'],
  substring: [2, '2147483647'],
  substr: [2, '2147483647'],
  overlay: [3, '-1'],
  replace: [2, ''],
  regexp_replace: [3, '1'],
  regexp_extract: [2, '1'],
  regexp_extract_all: [2, '1'],
  regexp_instr: [2, '0'],
  sentences: [1, '', ''],
  str_to_map: [1, ',', ':'],
  mask: [1, 'X', 'x', 'n', 'NULL'],
  sort_array: [1, 'true'],
  months_between: [2, 'true'],
  from_unixtime: [1, STAMP],
  unix_timestamp: [0, 'current_timestamp()', STAMP],
  to_unix_timestamp: [1, STAMP],
  percentile: [2, '1'],
  percentile_approx: [2, '10000'],
  approx_percentile: [2, '10000'],
  listagg: [1, 'NULL'],
  string_agg: [1, 'NULL'],
  make_ym_interval: [0, '0', '0'],
  make_dt_interval: [0, '0', '0', '0', '0.000000'],
  make_interval: [0, '0', '0', '0', '0', '0', '0', '0.000000'],
  try_make_interval: [0, '0', '0', '0', '0', '0', '0', '0.000000'],
  current_time: [0, '6'],
  aes_encrypt: [2, 'GCM', 'DEFAULT', '', ''],
  aes_decrypt: [2, 'GCM', 'DEFAULT', ''],
  try_aes_decrypt: [2, 'GCM', 'DEFAULT', ''],
  aggregate: [3, 'lambdafunction(namedlambdavariable(), namedlambdavariable())'],
  reduce: [3, 'lambdafunction(namedlambdavariable(), namedlambdavariable())'],
};

/** It shows only their first argument. */
const FIRST_ONLY =
  /^(first|last|first_value|last_value|any_value|approx_count_distinct|(from|to|schema_of)_(json|csv))$/;

const trim = (name: string, side: string) => (args: string[]) =>
  args.length > 1 ? `TRIM(${side} ${args[0]} FROM ${args[1]})` : `${name}(${args[0]})`;

const FORMS: Record<string, (args: string[]) => string> = {
  not: ([a]) => `(NOT ${a})`,
  isnull: ([a]) => `(${a} IS NULL)`,
  isnotnull: ([a]) => `(${a} IS NOT NULL)`,
  positive: ([a]) => `(+ ${a})`,
  if: (args) => `(IF(${args.join(', ')}))`,
  log: (args) => `LOG(${args.length > 1 ? '' : 'E(), '}${args.join(', ')})`,
  trim: trim('trim', 'BOTH'),
  ltrim: trim('ltrim', 'LEADING'),
  rtrim: trim('rtrim', 'TRAILING'),
  convert_timezone: (args) =>
    `convert_timezone(${args.length > 2 ? '' : 'current_timezone(), '}${args.join(', ')})`,
  assert_true: ([a, message = `'${a}' is not true!`]) => `assert_true(${a}, ${message})`,
  array_sort: ([a, order]) => `array_sort(${a}, ${order ?? NATURAL_ORDER})`,
  instr: (args) => `instr(${args.join(', ')}${args.length === 3 ? ', 1' : ''})`,
  mode: ([a, isLeast]) =>
    isLeast === 'true' ? `mode() WITHIN GROUP (ORDER BY ${a} DESC)` : `mode(${a})`,
  current_database: () => 'current_schema()',
  __as__: ([a, name]) => `${a} AS ${name}`,
  __named__: ([, form, ...args]) => form!.replace(/\{}/g, () => args.shift()!),
  __with_field__: ([a, , value]) => `update_fields(${a}, WithField(${value}))`,
  __drop_field__: ([a]) => `update_fields(${a}, dropfield())`,
};

const NATURAL_ORDER =
  'lambdafunction((IF(((_ IS NULL) AND (_ IS NULL)), 0, (IF((_ IS NULL), 1, (IF((_ IS NULL), -1, (IF((_ < _), -1, (IF((_ > _), 1, 0)))))))))), _, _)'.replaceAll(
    '_',
    'namedlambdavariable()',
  );

export function callName(name: string, given: string[], distinct = false): string {
  if (Object.hasOwn(FORMS, name)) return FORMS[name]!(given);
  const [required, ...defaults] = Object.hasOwn(DEFAULTS, name) ? DEFAULTS[name]! : [0];
  const rest = defaults.slice(given.length - required);
  const args = FIRST_ONLY.test(name) ? given.slice(0, 1) : [...given, ...rest];
  const isInCapitals = IN_CAPITALS.has(name) && !(/ceil|floor/.test(name) && args.length > 1);
  return `${isInCapitals ? name.toUpperCase() : name}(${distinct ? 'DISTINCT ' : ''}${args.join(', ')})`;
}
