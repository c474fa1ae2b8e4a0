// Cells in TypeScript and Python. What is added to a cell's text leaves each of its lines where it is.
import { parseJob } from '../../jobs/index.ts';
import { sameName } from '../../sql/bind/scope.ts';
import { refuse } from '../../sql/refusal.ts';
import { programReads } from '../programs/reads.ts';
import type { CellLanguage } from './cell-job.ts';

/** python/pyspark/_result.py knows this. */
const PYTHON_CELL = "# A notebook's cell, which is given spark, sc and params.";
const PARAMETER =
  /\bparams(?:\.(?!(?:get|items|keys|values)\()(\w+)|(?:\[|\.get\()\s*['"](\w+)['"])/g;

/** `view` is one that the cell makes under its own name, which is then its result. */
const WRAPPERS = {
  program(text: string, view?: string) {
    if (/^[ \t]*export\s/m.test(text)) return { opening: '', ending: '' };
    const result = view ? `\n;return sc.table(${JSON.stringify(view)});` : '';
    const opening = 'export default async function main(sc) { const { params } = sc; { ';
    return { opening, ending: `${result}\n} }\n` };
  },
  python(_: string, view?: string) {
    const result = view ? `\nspark.table(${JSON.stringify(view)})` : '';
    return { opening: '', ending: `${result}\n${PYTHON_CELL}\n` };
  },
};

export const programCell = (kind: 'program' | 'python'): CellLanguage => ({
  parameters: (text) => [...text.matchAll(PARAMETER)].map(([, dotted, key]) => dotted ?? key!),
  job(text, declared, name) {
    const { names, views, isOpen, texts, usesArgs } = programReads(kind, text);
    const view = views.find((one) => sameName(name, one));
    const { opening, ending } = WRAPPERS[kind](text, view);
    const source = opening + text + ending;
    const fileName = kind === 'python' ? 'cell.py' : 'cell.ts';
    if (parseJob(source, fileName).kind !== kind)
      refuse('A ts cell holds statements, or a program with `export default function main(sc)`.');
    // A text that is not declared in a header would be read as JSON.
    const params = Object.entries(declared).map(
      ([key, { type, default: value = null }]) =>
        [key, type === 'text' && value !== null ? JSON.stringify(value) : value] as const,
    );
    return {
      ...{ source, fileName, view, offset: opening.length, tables: {} },
      params: { ...Object.fromEntries(params), args: usesArgs ? ['input'] : [] },
      likely: { names: usesArgs ? ['input', ...names] : names, texts: isOpen ? texts : [] },
    };
  },
});
