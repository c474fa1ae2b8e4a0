// Writes the TypeScript for a kernel module from its AssemblyScript declarations: an interface of
// its functions, one of the functions that it imports, and a class for each record that they take.
import { basename, dirname, join, relative } from 'node:path';
import { ROOT } from './steps.js';

// The parts of the compiler's program that are read here. Its own declarations would also redeclare
// JavaScript's built-in types for the whole project.
/** @typedef {{ name: { text: string }, type: { range: { toString(): string } } }} Typed */
/** @typedef {{ signature: { parameters: Typed[], returnType: Typed['type'] } }} FunctionDeclaration */
/** @typedef {{ name: { text: string }, members: (Typed | FunctionDeclaration)[] }} ClassDeclaration */
/** @typedef {Map<string, { declaration: FunctionDeclaration | ClassDeclaration }> | null} Elements */
/** @typedef {{ internalName: string, exports: Elements, members: Elements, exportsStar: File[] | null }} File */
/** @typedef {{ filesByName: Map<string, File> }} Program */

/** @type {Record<string, string>} */
const PARAMETERS = {
  Bytes: 'Uint8Array',
  Ints: 'Int32Array',
  Words: 'Uint32Array',
  Longs: 'BigInt64Array',
  Scores: 'BigInt64Array',
  Shorts: 'Uint16Array',
  Doubles: 'Float64Array',
  usize: 'Address',
  bool: 'boolean | 0 | 1',
  i64: 'bigint',
  u64: 'bigint',
};

/** @type {Record<string, string>} */
const RESULTS = { void: 'void', bool: '0 | 1', i64: 'bigint', u64: 'bigint' };

/**
 * @param {File} file
 * @returns {[string, FunctionDeclaration][]}
 */
function exportsOf(file) {
  const own = [...(file.exports ?? [])].filter(([, { declaration }]) => 'signature' in declaration);
  /** @type {[string, FunctionDeclaration][]} */
  const functions = own.map(([name, { declaration }]) => [
    name,
    /** @type {FunctionDeclaration} */ (declaration),
  ]);
  return [...functions, ...(file.exportsStar ?? []).flatMap(exportsOf)];
}

/**
 * @param {[string, FunctionDeclaration]} entry
 * @param {(type: string) => string} parameter
 * @param {(type: string) => string} result
 */
function member([name, { signature }], parameter, result) {
  const parameters = signature.parameters.map(
    ({ name, type }) => `${name.text}: ${parameter(type.range.toString())}`,
  );
  return `  ${name}: (${parameters.join(', ')}) => ${result(signature.returnType.range.toString())};`;
}

/**
 * Every field is a double, or 32 bits of a count or an address.
 * @param {ClassDeclaration} declaration
 */
function recordClass({ name, members }) {
  let offset = 0;
  const fields = /** @type {Typed[]} */ (members.filter((one) => !('signature' in one)));
  const accessors = fields.map((field) => {
    const type = field.type.range.toString();
    const [access, bytes] =
      type === 'f64' ? ['Float64', 8] : [type === 'i32' ? 'Int32' : 'Uint32', 4];
    const at = Math.ceil(offset / bytes) * bytes;
    offset = at + bytes;
    return [
      `  get ${field.name.text}(): number { return this.view.get${access}(${at}, true); }`,
      `  set ${field.name.text}(value: number) { this.view.set${access}(${at}, value, true); }`,
    ];
  });
  const head = [
    `export class ${name.text} extends KernelRecord {`,
    `  static readonly BYTES = ${offset};`,
  ];
  return [...head, ...accessors.flat(), '}', ''];
}

/**
 * @param {Program} program
 * @param {string} entry
 */
export function bindingsOf(program, entry) {
  const name = basename(entry, '.kernel.as.ts');
  const files = [...program.filesByName.values()].filter(
    (file) => !file.internalName.startsWith('~'),
  );
  const fileNamed = (/** @type {string} */ ending) =>
    files.find((file) => file.internalName.endsWith(ending));
  const functions = exportsOf(/** @type {File} */ (fileNamed(`/${name}.kernel.as`)));
  const host = fileNamed('/host.as');
  const classes = files
    .flatMap((file) => [...(file.members?.values() ?? [])])
    .map(({ declaration }) => declaration)
    .filter((one) => 'members' in one)
    .filter((one) => 'implementsTypes' in one);

  /** @type {Set<ClassDeclaration>} */
  const records = new Set();
  /** @param {string} type @returns {string} */
  function parameter(type) {
    if (type.endsWith(' | null')) return `${parameter(type.slice(0, -' | null'.length))} | null`;
    const record = /** @type {ClassDeclaration | undefined} */ (
      classes.find((one) => one.name.text === type)
    );
    if (record) records.add(record);
    return record ? type : (PARAMETERS[type] ?? 'number');
  }
  const result = (/** @type {string} */ type) => RESULTS[type] ?? 'number';
  const members = functions.map((one) => member(one, parameter, result));
  const imported = host
    ? exportsOf(host).map((one) =>
        member(one, result, (type) => (type === 'bool' ? 'boolean' : result(type))),
      )
    : [];
  const unsigned = functions.filter(([, { signature }]) =>
    /^u(size|32)$/.test(signature.returnType.range.toString()),
  );

  const value = `${name.replace(/-(.)/g, (_, letter) => letter.toUpperCase())}Kernels`;
  const type = value.replace(/^./, (letter) => letter.toUpperCase());
  const runtime = relative(
    join(dirname(entry), 'generated'),
    join(ROOT, 'engine/kernels/module.ts'),
  );
  const needs = [
    'kernelModule',
    records.size > 0 && 'KernelRecord',
    members.join().includes(': Address') && 'type Address',
  ];
  const load = `kernelModule<${type}>('${name}', [${unsigned.map(([key]) => `'${key}'`).join(', ')}]${host ? ', { ...host }' : ''})`;
  return [
    `// Generated from ${basename(entry)}, where the functions are described.`,
    `import { ${needs.filter(Boolean).join(', ')} } from '${runtime.replaceAll('\\', '/')}';`,
    '',
    ...[...records].flatMap(recordClass),
    ...[`export interface ${type} {`, ...members, '}', ''],
    ...(host ? [`export interface ${type}Host {`, ...imported, '}', ''] : []),
    `export const ${value} = ${host ? `(host: ${type}Host) => ` : ''}${load};`,
    '',
  ].join('\n');
}
