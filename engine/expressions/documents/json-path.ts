// The paths of get_json_object, such as `$.items[*].name`, with Hive's rules for wildcards.
import { remembering } from '../remembering.ts';
import {
  JsonObject,
  jsonText,
  parseJson,
  type Json,
  type Leniency,
  type Wanted,
} from './json-parse.ts';

const ALL = Symbol('[*]');

/** A key, a position, or every item. */
type Step = string | number | typeof ALL;

/** `raw` leaves a lone string without its quotes, and `flat` spreads the items of arrays. */
type Style = 'raw' | 'quoted' | 'flat';

export const PATH_LENIENCY: Leniency = { singleQuotes: true, controlCharacters: true };

const STEP = /\s*(?:\[\s*(?:(\*)|(\d+))\s*\]|\.\s*([^.[]+)|\['\s*([^'?]+)'\])/y;

/** Null for a path that is not valid, or that can match nothing, as `.*` cannot. */
const parsePath = remembering((text: string): { steps: Step[]; wanted: Wanted } | null => {
  const path = text.trimStart();
  if (!path.startsWith('$')) return null;
  const steps: Step[] = [];
  for (STEP.lastIndex = 1; path.slice(STEP.lastIndex).trim() !== '';) {
    const [, all, index, dotted, quoted] = STEP.exec(path) ?? [];
    const step = all ? ALL : index ? Number(index) : (dotted ?? quoted);
    if (step === undefined || step === '*') return null;
    steps.push(step);
  }
  const keys = steps.filter((step) => typeof step === 'string');
  return { steps, wanted: keys.reduceRight((inner: Wanted, key) => new Map([[key, inner]]), true) };
});

/** The text of each thing that the steps from `at` on select; undefined if they select nothing. */
function select(json: Json, steps: Step[], at: number, style: Style): string[] | undefined {
  const step = steps[at];
  const each = (next: number, inner: Style) =>
    (json as Json[])
      .map((item) => select(item, steps, next, inner))
      .filter((found) => found !== undefined);
  if (step === undefined) {
    if (typeof json === 'string' && style === 'raw') return [json];
    if (!Array.isArray(json) || style !== 'flat') return [jsonText(json)];
    const found = each(at, style);
    return found.length > 0 ? found.flat() : undefined;
  }
  if (typeof step === 'string') {
    if (!(json instanceof JsonObject)) return undefined;
    for (let i = json.keys.indexOf(step); i >= 0; i = json.keys.indexOf(step, i + 1)) {
      const found =
        json.values[i] === null ? undefined : select(json.values[i]!, steps, at + 1, style);
      if (found) return found;
    }
    return undefined;
  }
  if (!Array.isArray(json)) return undefined;
  const isBeforeAll = steps[at + 1] === ALL;
  if (step !== ALL)
    return step < json.length
      ? select(json[step]!, steps, at + 1, isBeforeAll ? 'quoted' : style)
      : undefined;
  const found = isBeforeAll
    ? each(at + 2, 'flat')
    : each(at + 1, style === 'flat' ? style : 'quoted');
  if (found.length === 0) return undefined;
  const items = found.flat().join();
  return [found.length === 1 && !isBeforeAll && style !== 'quoted' ? items : `[${items}]`];
}

export function textAtPath(text: string, path: string): string | null {
  const parsed = parsePath(path);
  const json = parsed ? parseJson(text, PATH_LENIENCY, parsed.wanted) : undefined;
  return (json !== undefined ? select(json, parsed!.steps, 0, 'raw')?.[0] : undefined) ?? null;
}
