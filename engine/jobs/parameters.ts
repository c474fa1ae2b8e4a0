import type { Value } from '../columns/batch.ts';
import { toCell } from '../columns/cells.ts';
import { narrowInteger } from '../columns/values.ts';
import { castTo, commonType, nullLiteral } from '../expressions/index.ts';
import type { ScalarType } from '../model/data-type.ts';
import { arrayOf, isScalar } from '../model/sql-type.ts';
import type { Span } from '../model/errors.ts';
import type { Parameter } from '../model/job.ts';
import { constantValue } from '../plan/logical/constant.ts';
import { literal, type Expression } from '../expressions/tree.ts';
import { quoted, suggest } from '../sql/near-miss.ts';
import { refuse } from '../sql/refusal.ts';
import { sameName } from '../sql/bind/scope.ts';

const EXPECTED: Record<Parameter['type'], string> = {
  text: 'text',
  integer: 'a whole number',
  number: 'a number',
  boolean: 'true or false',
  date: 'a date such as 2024-03-27',
  timestamp: 'a timestamp such as 2024-03-27 02:30:00',
  json: 'JSON, such as [1, 2] or ["a", "b"]',
};

export function refuseValue(name: string, expected: string, given: unknown): never {
  const shown = JSON.stringify(given).slice(0, 100);
  refuse(`The parameter ${quoted(name)} must be ${expected}, but is ${shown}.`);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function checkedValue(name: string, type: ScalarType, declared: Parameter, given: unknown): Value {
  const simple =
    typeof given === 'string' || typeof given === 'number' || typeof given === 'boolean';
  const value = simple ? constantValue(castTo(literal(String(given), 'text'), type, true)) : null;
  if (value === null || Number.isNaN(value)) refuseValue(name, EXPECTED[type], given);
  const { min = -Infinity, max = Infinity } = declared;
  if (type === 'integer' || type === 'number') {
    if (Number(value) < min) refuseValue(name, `at least ${min}`, Number(value));
    if (Number(value) > max) refuseValue(name, `at most ${max}`, Number(value));
  }
  return value;
}

function jsonLiteral(name: string, json: unknown, span: Span): Expression {
  if (json === null) return nullLiteral();
  if (typeof json === 'string') return literal(json, 'text');
  if (typeof json === 'boolean') return literal(json, 'boolean');
  if (typeof json === 'bigint') return literal(json, 'integer');
  if (typeof json === 'number')
    return literal(json, Number.isSafeInteger(json) ? 'integer' : 'number');
  const items = Array.isArray(json) ? json.map((item) => jsonLiteral(name, item, span)) : undefined;
  const type = items && commonType(items);
  const mixed = items?.some(
    (item) => item.type === 'text' && type !== 'text' && constantValue(item) !== null,
  );
  if (!items || !type || !isScalar(type) || mixed) {
    refuse(`In SQL, the parameter ${quoted(name)} must be one value, or a list of one type.`, span);
  }
  return literal(items.map(constantValue), arrayOf(type));
}

/** An undeclared parameter given as text is JSON if it reads as that, and otherwise text. */
function guessValue(given: unknown): unknown {
  if (typeof given !== 'string') return given;
  if (!/^-?[1-9]\d{15,}$/.test(given)) return parseJson(given) ?? given;
  const whole = BigInt(given);
  return BigInt.asIntN(64, whole) === whole ? narrowInteger(whole) : given;
}

/** A run's parameters, checked against those that the job declares. */
export class ParameterValues {
  private readonly typed = new Map<string, Extract<Expression, { kind: 'literal' }>>();
  private readonly untyped = new Map<string, unknown>();
  private readonly unused: Set<string>;

  constructor(declared: Record<string, Parameter>, given: Record<string, unknown>) {
    this.unused = new Set(Object.keys(given));
    for (const [name, parameter] of Object.entries(declared)) {
      const key = [name, ...this.unused].find((key) => this.unused.has(key) && sameName(key, name));
      if (key !== undefined) this.unused.delete(key);
      this.declare(name, parameter, key === undefined ? undefined : given[key]);
    }
    for (const name of this.unused) this.untyped.set(name, guessValue(given[name]) ?? null);
  }

  /** A blank field of a form leaves the parameter unstated. */
  private declare(name: string, parameter: Parameter, given: unknown): void {
    const { type } = parameter;
    const stated = given === '' && type !== 'text' ? undefined : given;
    if (type === 'json') {
      const parsed = typeof stated === 'string' ? parseJson(stated) : (stated ?? null);
      if (parsed === undefined) refuseValue(name, EXPECTED.json, stated);
      this.untyped.set(name, parsed ?? parameter.default ?? null);
      return;
    }
    const written = stated ?? parameter.default ?? null;
    const value = written === null ? null : checkedValue(name, type, parameter, written);
    this.typed.set(name, { kind: 'literal', type, value });
  }

  private names(): string[] {
    return [...this.typed.keys(), ...this.untyped.keys()];
  }

  /** The value of `:written` in SQL. */
  literal(written: string, span: Span): Expression {
    const names = this.names();
    const name = names.find((n) => n === written) ?? names.find((n) => sameName(n, written));
    if (name === undefined) {
      const advice = names.length > 0 ? ` ${suggest(written, names, 'parameters')}` : '';
      const remedy = `Declare it under params in the header, or set it with --param ${written}=VALUE.`;
      refuse(`There is no parameter ${quoted(written)}.${advice} ${remedy}`, span);
    }
    this.unused.delete(name);
    return this.typed.get(name) ?? jsonLiteral(name, this.untyped.get(name), span);
  }

  /** Every value, spelt as a JSON result would spell it. */
  json(): Record<string, unknown> {
    const typed = [...this.typed].map(
      ([name, { value, type }]) => [name, toCell(value, type)] as const,
    );
    const untyped = [...this.untyped].map(([name, value]) => {
      return [name, typeof value === 'bigint' ? String(value) : value] as const;
    });
    return Object.fromEntries([...typed, ...untyped]);
  }

  /** Refuses a parameter that was given but neither declared nor used, as it is likely misspelt. */
  refuseUnused(): void {
    const known = this.names().filter((name) => !this.unused.has(name));
    for (const name of this.unused) {
      refuse(`This job has no parameter ${quoted(name)}. ${suggest(name, known, 'parameters')}`);
    }
  }
}
