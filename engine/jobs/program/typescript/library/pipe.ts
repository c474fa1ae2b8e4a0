// Steps that take a record at a time become one loop, with whatever consumes them. For
// `flatMap(f0).filter(f1).map(f2)`, in short:
//
//   for (const r0 of batch) for (const r1 of f0(r0)) { if (!f1(r1)) continue; const record = f2(r1); SINK }
//
// V8 can then inline the program's functions, and often make no pair at all. The sandbox's
// interpreter is spared a loop and an array for each step. There `var` is quicker than `const`, and
// `typeof` slower than a look at a property, so the code is written accordingly.
import { ProgramError, shown } from './link.ts';
import { notAPair, type Batch, type Batches } from './records.ts';
import type { Scope } from './scope.ts';

export type Fn = (...args: unknown[]) => unknown;

/** The code of a step: from the names of its function and its record, and the code that takes what it gives. */
type Template = (f: string, record: string, then: (value: string) => string) => string;

/** Code that ends a loop. `each` sees `record`; all three see the `values`, and may yield. */
export interface Sink {
  start: string;
  each: string;
  end: string;
  values: Record<string, unknown>;
}

export const pairCheck = (record: string) =>
  `if (${record}?.length !== 2 || !${record}.pop) notAPair(${record});`;

const eachOf = (items: string, r: string, then: (value: string) => string) =>
  `var ${r}all = ${items}; for (var ${r}item of ${r}all?.pop ? ${r}all : iterable(${r}all)) { ${then(`${r}item`)} }`;

const TEMPLATES = {
  map: (f, r, then) => then(`${f}(${r})`),
  filter: (f, r, then) => `if (${f}(${r})) { ${then(r)} }`,
  flatMap: (f, r, then) => eachOf(`${f}(${r})`, r, then),
  keyBy: (f, r, then) => then(`[${f}(${r}), ${r}]`),
  asKey: (_, r, then) => then(`[${r}, null]`),
  keys: (_, r, then) => pairCheck(r) + then(`${r}[0]`),
  values: (_, r, then) => pairCheck(r) + then(`${r}[1]`),
  mapValues: (f, r, then) => pairCheck(r) + then(`[${r}[0], ${f}(${r}[1])]`),
  flatMapValues: (f, r, then) =>
    pairCheck(r) + eachOf(`${f}(${r}[1])`, r, (item) => then(`[${r}[0], ${item}]`)),
  /** Its function gives the values that a key has on the other side. */
  join: (f, r, then) =>
    pairCheck(r) + eachOf(`${f}(${r}[0])`, r, (item) => then(`[${r}[0], [${r}[1], ${item}]]`)),
} satisfies Record<string, Template>;

export type Verb = keyof typeof TEMPLATES;

interface Joint {
  verb: Verb;
  f: Fn | undefined;
  line: number | undefined;
}

/** V8 does not optimise a very long function. */
const MOST_JOINTS = 16;

export function iterable(value: unknown): Iterable<unknown> {
  if (typeof (value as Batch | null)?.[Symbol.iterator] === 'function') return value as Batch;
  throw new ProgramError(
    `The function has to give an array or an iterable, but gave ${shown(value)}.`,
  );
}

/** By their code, which has the program's lines in it, so each loop is optimised for its own functions. */
const loops = new Map<string, (...args: unknown[]) => Generator<never, void>>();

function compiled(code: string) {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval, @typescript-eslint/no-unsafe-call -- It holds only these templates.
  if (!loops.has(code)) loops.set(code, new Function(`'use strict'; return ${code}`)() as never);
  return loops.get(code)!;
}

export class Pipe implements Iterable<Batch> {
  constructor(
    readonly source: Batches,
    readonly joints: Joint[],
    private readonly scope: Scope,
  ) {}

  [Symbol.iterator](): Iterator<Batch> {
    return pour<Batch>(this, this.scope, {
      start: 'var out = [], held = 0;',
      each: 'out[held++] = record; if (held === size) { yield out; out = []; held = 0; }',
      end: 'if (held > 0) yield out;',
      values: { size: this.scope.batchRecords },
    });
  }
}

export function piped(input: Batches, scope: Scope, verb: Verb, f?: Fn): Pipe {
  const joint = { verb, f, line: scope.line };
  if (input instanceof Pipe && input.joints.length < MOST_JOINTS)
    return new Pipe(input.source, [...input.joints, joint], scope);
  return new Pipe(input, [joint], scope);
}

/** Runs every record of the input through a sink, and gives what that yields. */
export function pour<T>(input: Batches, scope: Scope, sink: Sink): Generator<T, void> {
  const { source, joints } = input instanceof Pipe ? input : { source: input, joints: [] };
  function from(i: number, value: string): string {
    const joint = joints[i];
    const isNamed = joint && /^\w+$/.test(value);
    const record = isNamed ? value : joint ? `r${i}` : 'record';
    const body = joint
      ? TEMPLATES[joint.verb](`f${i}`, record, (next) => from(i + 1, next))
      : sink.each;
    return `${isNamed ? '' : `var ${record} = ${value};`} line = ${Number((joint ?? scope).line)}; ${body}`;
  }
  const values = {
    ...sink.values,
    ...Object.fromEntries(joints.map(({ f }, i) => [`f${i}`, f])),
    ...{ source, scope, notAPair, iterable, isArray: Array.isArray },
  };
  const code = `function* (${Object.keys(values).join()}) {
    var line; ${sink.start}
    try {
      for (var batch of source) for (var first of batch) { ${from(0, 'first')} }
    } catch (error) { scope.failAt(line); throw error; }
    ${sink.end}
  }`;
  return compiled(code)(...Object.values(values));
}
