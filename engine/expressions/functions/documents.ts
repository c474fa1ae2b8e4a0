import {
  arrayOf,
  hasType,
  isMap,
  isScalar,
  isStruct,
  type SqlType,
  type StructType,
} from '../../model/sql-type.ts';
import { schemaOfText } from '../../model/type-text.ts';
import { isStagelightError } from '../../model/errors.ts';
import { CSV_OPTIONS, csvReader, csvWriter } from '../documents/csv.ts';
import { schemaOfCsv, schemaOfJson } from '../documents/inference.ts';
import { JsonObject, parseJson } from '../documents/json-parse.ts';
import { PATH_LENIENCY, textAtPath } from '../documents/json-path.ts';
import { jsonReader, syntaxOptions } from '../documents/json-read.ts';
import { jsonWriter } from '../documents/json-write.ts';
import {
  failsFast,
  FLAG,
  optionLiterals,
  optionsOf,
  READING_OPTIONS,
  TIME_OPTIONS,
  withOptions,
  type OptionRules,
  type Options,
} from '../documents/options.ts';
import type { Call, FunctionEntry, TypeRule } from '../entry.ts';
import { quote, refuse } from '../failure.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { literal } from '../tree.ts';
import { fixedArgument, takes } from '../type-rules.ts';

function schemaOf(text: string): SqlType {
  try {
    return schemaOfText(text);
  } catch (error) {
    // Its place is in the schema, and not in the job.
    if (isStagelightError(error))
      refuse(`The schema ${quote(text)} is not valid. ${error.message}`);
    throw error;
  }
}

/** `text, schema[, options]`. `problem` says why a schema cannot be read, if it cannot. */
function reading(
  name: string,
  rules: () => OptionRules,
  problem: (type: SqlType) => string | false,
) {
  const types: TypeRule = (args) => {
    const [text, given, options] = takes(['text', 'text', 'any?'], 'text')(args)?.args ?? [];
    if (!text) return undefined;
    const written =
      fixedArgument(given!, `The schema of ${name}`) ??
      refuse(`The schema of ${name} cannot be NULL.`);
    // Spark keeps every digit of a time that it reads, whatever precision the schema names.
    const schema = (written as string).replace(
      /(`[^`]*`)|\btime\s*\(\s*[0-6]\s*\)/gi,
      (_, quoted?: string) => quoted ?? 'TIME',
    );
    const type = schemaOf(schema);
    const fault = problem(type);
    if (fault) refuse(`The schema of ${name} ${fault}.`);
    return {
      args: [text, literal(schema, 'text'), ...optionLiterals(name, options, rules())],
      type,
    };
  };
  const signature = `${name}(text, schema[, options])`;
  return {
    name,
    signature,
    types,
    constants: [1, 2],
    fails: (call: Call) => failsFast(optionsOf(call, 2)),
    spark: withOptions(name, 2),
  };
}

/** `value[, options]`. */
function withValue(name: string, rules: () => OptionRules, accepts: (type: SqlType) => boolean) {
  const types: TypeRule = ([value, options, ...rest]) =>
    value && accepts(value.type) && rest.length === 0
      ? { args: [value, ...optionLiterals(name, options, rules())], type: 'text' }
      : undefined;
  return { name, types, constants: [1], spark: withOptions(name, 1) };
}

const inferring = (infer: (text: string, options: Options) => string) => (call: Call) => {
  const text =
    fixedArgument(call.args[0]!, `The text of ${call.name}`) ??
    refuse(`The text of ${call.name} cannot be NULL.`);
  return literal(infer(text as string, optionsOf(call, 1)), 'text');
};

const flags = (...names: string[]) => Object.fromEntries(names.map((name) => [name, FLAG]));

const jsonProblem = (type: SqlType) =>
  isScalar(type)
    ? 'must be a struct, an array or a map'
    : hasType(type, (part) => isMap(part) && part.key !== 'text') &&
      'may only have maps whose keys are text';

const csvProblem = (type: SqlType) =>
  !(isStruct(type) && type.fields.every((field) => isScalar(field.type))) &&
  'must list columns that are no arrays, maps or structs';

const isText = (type: SqlType) => type === 'text';

export const DOCUMENTS: FunctionEntry[] = [
  {
    name: 'get_json_object',
    signature: 'get_json_object(json, path)',
    help: 'The text at a path such as $.a[0].b, in which [*] is every item; NULL if there is none, or the JSON is malformed.',
    types: takes(['text', 'text'], 'text'),
    local: rowwise(textAtPath),
    examples: [
      [`get_json_object('{"a": [{"b": "x"}]}', '$.a[0].b')`, 'x'],
      [`get_json_object('{"a": [{"b": "x"}, {"b": 1.50}]}', '$.a[*].b')`, '["x",1.5]'],
      [`get_json_object('[[1, [2]], [3]]', '$[*][*]')`, '[1,2,3]'],
      [`get_json_object('{"a": 12345678901234567890}', '$.a')`, '12345678901234567890'],
      [`get_json_object('{"a": 1', '$.a')`, null],
    ],
  },
  {
    name: 'json_array_length',
    signature: 'json_array_length(json)',
    help: 'How many items an array has; NULL for anything else.',
    types: takes(['text'], 'int32'),
    local: rowwise((text: string) => {
      const json = parseJson(text, PATH_LENIENCY);
      return Array.isArray(json) ? json.length : null;
    }),
    examples: [
      ["json_array_length('[1, [2, 3]]')", 2],
      ["json_array_length('{}')", null],
    ],
  },
  {
    name: 'json_object_keys',
    signature: 'json_object_keys(json)',
    help: 'The keys of an object; NULL for anything else.',
    types: takes(['text'], arrayOf('text')),
    local: rowwise((text: string) => {
      const json = parseJson(text, PATH_LENIENCY);
      return json instanceof JsonObject ? json.keys : null;
    }),
    examples: [[`json_object_keys('{"b": 1, "2": {"c": 3}}')`, ['b', '2']]],
  },
  {
    ...reading('from_json', () => ({ ...READING_OPTIONS, ...syntaxOptions() }), jsonProblem),
    help: "JSON as a struct, an array or a map. What misfits is NULL, or an error with map('mode', 'FAILFAST').",
    local: (call) => rowwise(jsonReader(call.type, optionsOf(call, 2)))(call),
    examples: [
      [`from_json('{"a": 1, "b": ["x"]}', 'a INT, b ARRAY<STRING>')`, { a: 1, b: ['x'] }],
      [`from_json('{"a": 1.5, "b": {"c": 2}}', 'a INT, b STRING')`, { a: null, b: '{"c":2}' }],
      [
        `from_json('{"d": "27/03/2024"}', 'd DATE', map('dateFormat', 'dd/MM/yyyy')).d`,
        '2024-03-27',
      ],
      [`from_json('{"a": 1}', 'MAP<STRING, DOUBLE>')`, { a: 1 }],
      [`from_json('["02:30:00.25"]', 'ARRAY<TIME(2)>')`, ['02:30:00.25']],
      [`from_json('[1, "2"]', 'ARRAY<INT>')`, null],
      [`from_json('{', 'a INT', map('mode', 'FAILFAST'))`, { error: 'is malformed' }],
    ],
  },
  {
    ...withValue(
      'to_json',
      () => ({ ...TIME_OPTIONS, ...flags('ignoreNullFields', 'pretty', 'sortKeys') }),
      (type) => !isScalar(type),
    ),
    signature: 'to_json(value[, options])',
    help: 'A struct, an array or a map as JSON, without the fields that are NULL.',
    local: (call) => rowwise(jsonWriter(call.args[0]!.type, optionsOf(call, 1)))(call),
    examples: [
      ["to_json(named_struct('a', 1.50, 'b', NULL, 'c', array('x')))", '{"a":1.50,"c":["x"]}'],
      ["to_json(map('t', TIMESTAMP '2024-03-27 02:30:00'))", '{"t":"2024-03-27T02:30:00.000Z"}'],
      [
        "to_json(map('b', 1, 'a', 2), map('sortKeys', 'true', 'pretty', 'true'))",
        '{\n  "a" : 2,\n  "b" : 1\n}',
      ],
    ],
  },
  {
    ...withValue(
      'schema_of_json',
      () => ({
        ...TIME_OPTIONS,
        ...syntaxOptions(),
        ...flags('prefersDecimal', 'primitivesAsString', 'inferTimestamp', 'dropFieldIfAllNull'),
      }),
      isText,
    ),
    signature: 'schema_of_json(json[, options])',
    help: 'The schema that a constant suggests, for from_json.',
    constants: [0, 1],
    rewrite: inferring(schemaOfJson),
    examples: [
      [`schema_of_json('{"b": [1, 2.5], "a": null}')`, 'STRUCT<a: STRING, b: ARRAY<DOUBLE>>'],
    ],
  },
  {
    ...reading('from_csv', () => ({ ...READING_OPTIONS, ...CSV_OPTIONS }), csvProblem),
    help: 'One record of CSV as a struct. What misfits is NULL.',
    local: (call) => rowwise(csvReader(call.type as StructType, optionsOf(call, 2)))(call),
    examples: [
      [`from_csv('1,"a,b",x', 'n INT, s STRING, m INT')`, { n: 1, s: 'a,b', m: null }],
      [`from_csv('1;2.5', 'a INT, b DOUBLE', map('sep', ';'))`, { a: 1, b: 2.5 }],
    ],
  },
  {
    ...withValue(
      'to_csv',
      () => ({ ...TIME_OPTIONS, ...CSV_OPTIONS, ...flags('quoteAll') }),
      isStruct,
    ),
    signature: 'to_csv(struct[, options])',
    help: 'A struct as one record of CSV.',
    local: (call) => rowwise(csvWriter(call.args[0]!.type as StructType, optionsOf(call, 1)))(call),
    examples: [["to_csv(struct(1, 'a,b', NULL, ''))", '1,"a,b",,""']],
  },
  {
    ...withValue(
      'schema_of_csv',
      () => ({ ...TIME_OPTIONS, ...CSV_OPTIONS, ...flags('preferDate') }),
      isText,
    ),
    signature: 'schema_of_csv(text[, options])',
    help: 'The schema that a constant suggests, for from_csv.',
    constants: [0, 1],
    rewrite: inferring(schemaOfCsv),
    examples: [
      ["schema_of_csv('1,2.5,2024-03-27')", 'STRUCT<_c0: INT, _c1: DOUBLE, _c2: DATE>'],
      ['schema_of_csv(\'"1,200"\')', 'STRUCT<_c0: STRING>'],
    ],
  },
];
