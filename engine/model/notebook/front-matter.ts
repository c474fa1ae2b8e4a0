import { isMap, parseDocument } from 'yaml';
import * as z from 'zod';
import { parameterSchema, type Parameter } from '../job.ts';

const notebookParameterSchema = parameterSchema.extend({
  /** The values that its control offers. */
  choices: z.array(z.union([z.string(), z.number()])).optional(),
});

export type NotebookParameter = z.output<typeof notebookParameterSchema>;

function typeOfValue(value: unknown): Parameter['type'] {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? 'integer' : 'number';
  if (typeof value === 'string') return /^\d{4}-\d\d-\d\d$/.test(value) ? 'date' : 'text';
  return typeof value === 'boolean' ? 'boolean' : 'json';
}

/** `year: 2024` is short for `year: { type: integer, default: 2024 }`. */
function inFull(written: unknown): unknown {
  const isFull = typeof written === 'object' && written !== null && !Array.isArray(written);
  if (!isFull) return { type: typeOfValue(written), default: written };
  return { type: typeOfValue('default' in written ? written.default : ''), ...written };
}

/** Other tools' settings, such as `author`, may stand beside these. */
const frontMatterSchema = z.object({
  title: z.coerce.string().optional(),
  description: z.string().optional(),
  /** The sample that is the table `input`, unless another is chosen. */
  sample: z.string().optional(),
  sampleRows: z.int().min(1).max(100_000_000).optional(),
  params: z.preprocess(
    (params) => params ?? {},
    z.record(z.string(), z.preprocess(inFull, notebookParameterSchema)),
  ),
});

export type FrontMatter = z.output<typeof frontMatterSchema> & { fault?: string };

export function readFrontMatter(text: string): FrontMatter {
  const wrong = (fault: string) => ({ params: {}, fault });
  let written: unknown;
  try {
    const document = parseDocument(text, { prettyErrors: false });
    if (document.errors[0]) throw document.errors[0];
    written = document.toJS() ?? {};
  } catch (error) {
    return wrong(`The front matter is not valid YAML: ${(error as Error).message}.`);
  }
  const { data, error } = frontMatterSchema.safeParse(written, { jitless: true });
  if (data) return data;
  const { path, message } = error.issues[0]!;
  const where = path.length > 0 ? `The front matter's ${path.join('.')}` : 'The front matter';
  return wrong(`${where} is wrong: ${message.replace(/^Invalid \w+: /, '')}.`);
}

/** What was typed for a parameter, as the number, truth value or list that it spells. */
function valueOf(typed: string): unknown {
  if (/^-?\d+\.\d+$/.test(typed) && typed.length <= 16) return Number(typed);
  try {
    const value: unknown = JSON.parse(typed);
    const isExact = typeof value !== 'object' && JSON.stringify(value) === typed;
    return isExact || Array.isArray(value) ? value : typed;
  } catch {
    return typed;
  }
}

/** The same front matter, comments and all, with another value for a parameter. Empty is NULL. */
export function withParameter(text: string, name: string, typed: string): string {
  const document = parseDocument(text);
  if (!isMap(document.get('params'))) document.set('params', document.createNode({}));
  const isFull = isMap(document.getIn(['params', name]));
  const isText = document.getIn(['params', name, 'type']) === 'text';
  const value = typed === '' ? null : isText ? typed : valueOf(typed);
  const path = isFull ? ['params', name, 'default'] : ['params', name];
  document.setIn(path, document.createNode(value, { flow: true }));
  return document.toString({ lineWidth: 0 }).trimEnd();
}
