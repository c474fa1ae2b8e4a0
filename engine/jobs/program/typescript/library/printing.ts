// Values on their way out of the sandbox to be printed. Data goes as it is, and the rest as its name.
import { decodeGraph, decodeProperties, encodeGraph, encodeProperties } from './graph.ts';
import type { Dialect, Json } from './graph.ts';
import { INSPECT } from './link.ts';

export const CONSOLE_METHODS = [
  ...['log', 'info', 'debug', 'warn', 'error', 'table', 'dir', 'assert', 'count', 'countReset'],
  ...['group', 'groupEnd', 'time', 'timeLog', 'timeEnd'],
] as const;

export type ConsoleMethod = (typeof CONSOLE_METHODS)[number];

const named = (name: string) => Object.defineProperty(function () {}, 'name', { value: name });

const PRINTING: Dialect = {
  encode(value, isData, encode) {
    if (isData) return undefined;
    if (typeof value === 'symbol') return ['symbol', value.description ?? ''];
    if (typeof value === 'function') return ['function', value.name];
    if (INSPECT in value) return ['text', String((value[INSPECT] as () => unknown)())];
    const name = value.constructor?.name ?? 'Object';
    if (value instanceof Error) return ['error', name, value.message];
    return ['instance', name, encodeProperties(value, encode)];
  },
  decode([kind, name, properties], decode, place) {
    if (kind === 'symbol') return Symbol(name as string);
    if (kind === 'text') return { [INSPECT]: () => name };
    const code = named(name as string);
    if (kind === 'function') return code;
    const instance = place(Object.create(code.prototype as object) as object);
    return decodeProperties(instance, properties as Json[], decode);
  },
};

export const encodePrinted = (values: unknown[]) => encodeGraph(values, PRINTING);
export const decodePrinted = (text: string) => decodeGraph(text, PRINTING) as unknown[];
