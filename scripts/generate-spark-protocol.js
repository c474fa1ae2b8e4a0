// Writes engine/backends/spark/generated/ from the Spark Connect descriptors that pyspark embeds, keeping
// only the fields listed here. Run it after adding a field or changing the pinned Spark:
//
//     node scripts/generate-spark-protocol.js PYSPARK_FOLDER
import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import {
  CodeGeneratorRequestSchema,
  CodeGeneratorResponseSchema,
  FileDescriptorProtoSchema,
} from '@bufbuild/protobuf/wkt';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SESSION = 'session_id user_context client_type';
const SAME_SESSION = `${SESSION} client_observed_server_side_session_id`;

/** @type {Record<string, string>} */
const FIELDS = {
  UserContext: 'user_id',
  Plan: 'root command',
  Relation: 'read project sql local_relation to_df',
  Read: 'data_source',
  'Read.DataSource': 'format schema options paths',
  Project: 'input expressions',
  Expression: 'expression_string',
  'Expression.ExpressionString': 'expression',
  SQL: 'query',
  LocalRelation: 'data',
  ToDF: 'input column_names',
  Command: 'write_operation create_dataframe_view',
  WriteOperation: 'input source path mode options',
  CreateDataFrameViewCommand: 'input name replace',
  ExecutePlanRequest: `${SAME_SESSION} operation_id plan request_options tags`,
  'ExecutePlanRequest.RequestOption': 'reattach_options',
  ReattachOptions: 'reattachable',
  ExecutePlanResponse: 'response_id arrow_batch result_complete execution_progress',
  'ExecutePlanResponse.ArrowBatch': 'row_count data',
  'ExecutePlanResponse.ResultComplete': '',
  'ExecutePlanResponse.ExecutionProgress': 'stages num_inflight_tasks',
  'ExecutePlanResponse.ExecutionProgress.StageInfo': 'stage_id num_tasks num_completed_tasks done',
  ReattachExecuteRequest: `${SAME_SESSION} operation_id last_response_id`,
  ReleaseExecuteRequest: `${SESSION} operation_id release_all release_until`,
  'ReleaseExecuteRequest.ReleaseAll': '',
  'ReleaseExecuteRequest.ReleaseUntil': 'response_id',
  ReleaseExecuteResponse: '',
  InterruptRequest: `${SESSION} interrupt_type operation_id`,
  InterruptResponse: '',
  ReleaseSessionRequest: SESSION,
  ReleaseSessionResponse: '',
  KeyValue: 'key value',
  ConfigRequest: `${SAME_SESSION} operation`,
  'ConfigRequest.Operation': 'set get_option',
  'ConfigRequest.Set': 'pairs silent',
  'ConfigRequest.GetOption': 'keys',
  ConfigResponse: 'pairs server_side_session_id',
  AnalyzePlanRequest: `${SAME_SESSION} schema spark_version`,
  'AnalyzePlanRequest.Schema': 'plan',
  'AnalyzePlanRequest.SparkVersion': '',
  AnalyzePlanResponse: 'schema spark_version',
  'AnalyzePlanResponse.Schema': 'schema',
  'AnalyzePlanResponse.SparkVersion': 'version',
  DataType:
    'boolean byte short integer long float double decimal date timestamp timestamp_ntz array struct',
  ...Object.fromEntries(
    'Boolean Byte Short Integer Long Float Double Date Timestamp TimestampNTZ'
      .split(' ')
      .map((type) => [`DataType.${type}`, '']),
  ),
  'DataType.Decimal': 'scale precision',
  'DataType.Array': 'element_type',
  'DataType.Struct': 'fields',
  'DataType.StructField': 'name data_type',
};

const METHODS =
  'ExecutePlan ReattachExecute ReleaseExecute Interrupt ReleaseSession Config AnalyzePlan'.split(
    ' ',
  );

/** Prints each module's descriptor without importing it, which would need Python's protobuf. */
const EXTRACT = `
import ast, base64, glob, os, sys
for path in sorted(glob.glob(os.path.join(sys.argv[1], "sql/connect/proto/*_pb2.py"))):
    for node in ast.walk(ast.parse(open(path).read())):
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "AddSerializedFile":
            print(base64.b64encode(node.args[0].value).decode())
`;

/**
 * @typedef {import('@bufbuild/protobuf/wkt').DescriptorProto} Message
 * @param {Message[]} messages
 * @param {string} prefix
 * @returns {Message[]}
 */
function prune(messages, prefix) {
  return messages.flatMap((message) => {
    const kept = FIELDS[prefix + message.name]?.split(' ');
    if (!kept) return [];
    const fields = message.field.filter(({ name }) => kept.includes(name));
    const isUsed = (/** @type {{ name: string }} */ { name }) =>
      fields.some(({ typeName }) => typeName.endsWith(`.${message.name}.${name}`));

    // An unset field of a descriptor is inherited from its prototype.
    const members = fields.filter((field) => Object.hasOwn(field, 'oneofIndex'));
    const oneofs = [...new Set(members.map((field) => field.oneofIndex))].sort((a, b) => a - b);
    for (const field of members) field.oneofIndex = oneofs.indexOf(field.oneofIndex);

    const maps = message.nestedType.filter((nested) => nested.options?.mapEntry && isUsed(nested));
    message.field = fields;
    message.oneofDecl = message.oneofDecl.filter((_, index) => oneofs.includes(index));
    message.enumType = message.enumType.filter(isUsed);
    message.nestedType = [...maps, ...prune(message.nestedType, `${prefix}${message.name}.`)];
    return [message];
  });
}

const pyspark = process.argv[2];
if (!pyspark) throw new Error('Give the folder that `stagelight spark start` installed Spark in.');

const files = execFileSync('python3', ['-c', EXTRACT, pyspark], { encoding: 'utf8' })
  .trim()
  .split('\n')
  .map((line) => fromBinary(FileDescriptorProtoSchema, Buffer.from(line, 'base64')));
const service = files.flatMap((file) => file.service);
for (const one of service) one.method = one.method.filter(({ name }) => METHODS.includes(name));

const request = create(CodeGeneratorRequestSchema, {
  fileToGenerate: ['connect.proto'],
  parameter: 'target=ts',
  protoFile: [
    {
      name: 'connect.proto',
      package: 'spark.connect',
      syntax: 'proto3',
      messageType: files.flatMap((file) => prune(file.messageType, '')),
      service,
    },
  ],
});
const plugin = join(ROOT, 'node_modules/@bufbuild/protoc-gen-es/bin/protoc-gen-es');
const input = toBinary(CodeGeneratorRequestSchema, request);
const output = execFileSync(process.execPath, [plugin], { input });
const [generated] = fromBinary(CodeGeneratorResponseSchema, output).file;

const notice =
  "// Generated by scripts/generate-spark-protocol.js from Apache Spark's Connect protocol\n" +
  '// (Apache License 2.0). Do not edit.\n';
// The per-field comments only repeat the declarations below them.
const code = generated?.content
  .replace(/^ *\/\*\*[^]*?\*\/\n/gm, '')
  .replace(/;\n\n +(?=\w)/g, ';\n  ');
writeFileSync(join(ROOT, 'engine/backends/spark/generated/connect.ts'), notice + code);
