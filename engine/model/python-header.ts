import type { Span } from './errors.ts';
import { jobHeaderSchema } from './job.ts';

export const PYTHON_MARK = '# ---';

const BLOCK = /^(\uFEFF?(?:#!.*\r?\n)?\s*# ---)([ \t]*\r?\n(?:#.*\r?\n)*?)# ---[ \t]*$/m;

/**
 * Where the YAML is in a Python program's header, whose lines all start with `#`. Programs open with
 * such blocks for other reasons too, so one counts only if it holds nothing but a header's settings.
 */
export function findPythonHeader(source: string): Span | undefined {
  const found = new RegExp(BLOCK, 'my').exec(source);
  if (!found) return undefined;
  const [, opening = '', yaml = ''] = found;
  const keys = [...yaml.matchAll(/^# ?([^\s#][^:\r\n]*)/gm)].map(([, key]) => key!);
  if (keys.length === 0 || !keys.every((key) => Object.hasOwn(jobHeaderSchema.shape, key)))
    return undefined;
  return { start: opening.length, end: opening.length + yaml.length };
}
