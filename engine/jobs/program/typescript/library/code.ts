// The program's functions and classes in a graph: each is its unit's number, and its variables' values.
import type { Unit } from '../../language.ts';
import { decodeProperties, encodeProperties } from './graph.ts';
import type { Decode, Dialect, Encode, Json, Node } from './graph.ts';
import { ProgramError, type Link } from './link.ts';
import { NamedValues, type Name } from './named.ts';
import { Accumulator, Broadcast } from './shared-variables.ts';

type Setter = (value: unknown) => void;
type Code = ((...args: never[]) => unknown) & { prototype?: object; [TAG]?: Tag };

interface Tag {
  unit: number;
  get: () => unknown[];
  /** For each of the unit's cells. In a task, `get` gives the cells themselves. */
  setters?: Setter[];
  /** Tells one making of a class from another, on every side. */
  serial?: number;
}

export type UnitFactory = (console: Console) => {
  get: () => unknown[];
  set: (values: unknown[]) => void;
  make: () => Code;
};

/** One side's broadcasts and accumulators, by what a graph says of them. */
export interface SharedVariables {
  broadcast(id: number): Broadcast<unknown>;
  accumulator(id: number, rule: () => Accumulator<unknown>['rule']): Accumulator<unknown>;
}

const TAG = Symbol('captures');
/** Set on what exists only on the driver, to what a message calls it. */
export const DRIVER_ONLY = Symbol('driver only');
const PROBE = {};

const tagOf = (code: Code) => (Object.hasOwn(code, TAG) ? code[TAG] : undefined);

class Untravelled extends Error {}

export class CodeDialect implements Dialect {
  readonly named: NamedValues;
  /** Told of each variable of the driver's that a function on its way to a task assigns. */
  onAssign?: (name: string, line: number) => void;
  /** Counts the decoded values that belong to one task: code, and shared variables. */
  ties = 0;
  private readonly globals = new Set(Object.keys(globalThis));
  private readonly classes = new Map<number, Code>();
  private readonly members = new WeakMap<object, [owner: Code, key: string, isStatic: boolean]>();
  private readonly factories = new Map<number, UnitFactory>();
  private cells: { set: Setter; cell: { value: unknown } }[] = [];

  constructor(
    private readonly units: Unit[],
    private readonly link: Link,
    private readonly shared: SharedVariables,
  ) {
    this.named = new NamedValues(link);
  }

  /** The `$$tag` of compiled code. */
  readonly tag = (code: Code, unit: number, get: Tag['get'], setters?: Setter[]): Code => {
    code[TAG] = { unit, get, setters };
    if (this.units[unit]!.isClass) this.learnClass(code, this.classes.size);
    return code;
  };

  /** Runs the encoding of one graph. `what` starts the message if something in it cannot travel. */
  encoding(what: string, encode: () => string): string {
    try {
      return encode();
    } catch (error) {
      throw error instanceof Untravelled ? new ProgramError(`${what} ${error.message}`) : error;
    } finally {
      this.cells = [];
    }
  }

  /** Each task makes its classes anew, so that it has its own copy of what they capture. */
  forgetClasses(): void {
    this.classes.clear();
  }

  encode(value: object | symbol, isData: boolean, encode: Encode): Node | undefined {
    const name = this.named.nameOf(value);
    if (name) return ['named', name];
    if (typeof value === 'symbol') throw new Untravelled('a symbol, which cannot be copied.');
    if (typeof value === 'function') return this.encodeCode(value as Code, encode);
    if (value instanceof Broadcast) return ['broadcast', value.id];
    if (value instanceof Accumulator) return ['accumulator', value.id, encode(value.rule)];
    if (DRIVER_ONLY in value) {
      throw new Untravelled(
        `${String(value[DRIVER_ONLY])}, which only the driver can use. Join two RDDs, or collect one and broadcast it.`,
      );
    }
    if (!Array.isArray(value) && !ArrayBuffer.isView(value)) refuseAccessors(value);
    if (isData) return undefined;
    this.checkInstance(value);
    return ['instance', encode(value.constructor), encodeProperties(value, encode)];
  }

  decode(node: Node, decode: Decode, place: <T>(value: T) => T): unknown {
    const [kind, first, second, third] = node as [string, Json, Json, Json];
    if (kind !== 'named') this.ties++;
    switch (kind) {
      case 'named':
        return this.named.valueOf(first as Name);
      case 'broadcast':
        return this.shared.broadcast(first as number);
      case 'accumulator':
        return this.shared.accumulator(first as number, () => decode(second) as never);
      case 'member': {
        const owner = decode(first) as Code;
        return Reflect.get(third ? owner : owner.prototype!, second as string) as unknown;
      }
      case 'instance': {
        // Its class may have captured it, so it has to exist first.
        const instance = place({});
        Object.setPrototypeOf(instance, (decode(first) as Code).prototype!);
        return decodeProperties(instance, second as Json[], decode);
      }
      default:
        return this.decodeCode(node, decode, place);
    }
  }

  private learnClass(code: Code, serial: number): void {
    this.classes.set((code[TAG]!.serial = serial), code);
    for (const holder of [code, code.prototype!])
      for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder)))
        if (typeof value === 'function' && value !== code && !tagOf(value as Code))
          this.members.set(value as Code, [code, key, holder === code]);
  }

  private checkInstance(value: object): void {
    const name =
      (value.constructor as Code | undefined)?.name || value[Symbol.toStringTag as never];
    let prototype = Object.getPrototypeOf(value) as object | null;
    while (prototype && prototype !== Object.prototype) {
      const own = Object.hasOwn(prototype, 'constructor') && (prototype.constructor as Code);
      const tag = own && typeof own === 'function' && tagOf(own);
      if (!tag) throw new Untravelled(`an object of the kind ${name}, which cannot be copied.`);
      if (this.units[tag.unit]!.isSealed)
        throw new Untravelled(`a ${name}, whose #private members cannot be copied.`);
      prototype = Object.getPrototypeOf(prototype) as object | null;
    }
  }

  private globalObstacle({ factory }: Unit): string | undefined {
    if (!factory.includes('globalThis')) return undefined;
    const added = Object.keys(globalThis).find((name) => !this.globals.has(name));
    return added && `uses \`globalThis\`, whose \`${added}\` a task does not have`;
  }

  private encodeCode(code: Code, encode: Encode): Node {
    const tag = tagOf(code);
    const member = this.members.get(code);
    if (member) return ['member', encode(member[0]), member[1], member[2]];
    if (!tag) {
      throw new Untravelled(
        'a function that is bound, built in, or made inside a task. Write it in the program, such as `(x) => f(x)`.',
      );
    }
    const unit = this.units[tag.unit]!;
    const { line, names, obstacle = this.globalObstacle(unit) } = unit;
    if (obstacle)
      throw new ProgramError(
        `The function at line ${line} cannot go to a task: it ${obstacle}.`,
        line,
      );
    for (const i of unit.assigns) this.onAssign?.(names[i]!, line);
    const variables = tag.get().map((value, i) => {
      const set = tag.setters?.[unit.cells.indexOf(i)];
      try {
        return encode(set ? this.cellOf(set, () => tag.get()[i]) : value);
      } catch (error) {
        if (!(error instanceof Untravelled)) throw error;
        const user = `The ${unit.isClass ? 'class' : 'function'} at line ${line}`;
        throw new ProgramError(
          `${user} uses \`${names[i]}\`, which is or holds ${error.message}`,
          line,
        );
      }
    });
    const properties = [code, code.prototype ?? {}].map((one) => encodeProperties(one, encode));
    return ['code', tag.unit, tag.serial ?? null, variables, ...properties];
  }

  /** Two functions share a variable if setting it through one shows through the other. */
  private cellOf(set: Setter, get: () => unknown): { value: unknown } {
    const value = get();
    for (const known of this.cells) {
      known.set(PROBE);
      const isSame = get() === PROBE;
      known.set(known.cell.value);
      if (isSame) return known.cell;
    }
    return this.cells[this.cells.push({ set, cell: { value } }) - 1]!.cell;
  }

  private decodeCode(node: Node, decode: Decode, place: <T>(value: T) => T): Code {
    const [, number, serial, variables, own, inherited] = node as [
      string,
      number,
      number | null,
      ...[Json[], Json[], Json[]],
    ];
    const known = () => (serial === null ? undefined : this.classes.get(serial));
    const { line, factory, eager } = this.units[number]!;
    if (known()) return known()!;
    if (!this.factories.has(number))
      this.factories.set(
        number,
        this.link.evaluate('\n'.repeat(line - 1) + factory) as UnitFactory,
      );
    const { get, set, make } = this.factories.get(number)!(this.link.console);
    set(variables.map((variable, i) => (eager.includes(i) ? decode(variable) : undefined)));
    if (known()) return known()!;
    const code = place(make());
    code[TAG] = { unit: number, get };
    if (serial !== null) this.learnClass(code, serial);
    set(variables.map(decode));
    decodeProperties(code.prototype ?? {}, inherited, decode);
    return decodeProperties(code, own, decode);
  }
}

function refuseAccessors(value: object): void {
  if (Object.getOwnPropertySymbols(value).length > 0)
    throw new Untravelled('an object with a symbol for a key. Use a class, or a name.');
  for (const key of Object.keys(value)) {
    if ('value' in Object.getOwnPropertyDescriptor(value, key)!) continue;
    throw new Untravelled(
      `an object with the getter \`${key}\`. Make it a method, or use a class.`,
    );
  }
}
