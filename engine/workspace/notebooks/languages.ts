// How a cell of each language becomes a job. A new language is one entry in `CELL_JOBS`: order,
// staleness, outputs and reports all follow from what it gives.
import { parse } from 'yaml';
import { parseJob, tableNames } from '../../jobs/index.ts';
import { K_MEANS_FOR_ANALYSIS, K_MEANS_RESULTS } from '../../model/k-means.ts';
import type { Language } from '../../model/notebook/file.ts';
import type { FrontMatter } from '../../model/notebook/front-matter.ts';
import { parameterNames } from '../../model/parameter-names.ts';
import { sameName } from '../../sql/bind/scope.ts';
import { refuse } from '../../sql/refusal.ts';

export interface CellJob {
  source: string;
  /** Where the cell's text starts in `source`. */
  offset: number;
  /** The notebook's name for each table that the job reads, by the job's name for it. */
  tables: Record<string, string>;
  params: Record<string, unknown>;
}

interface CellLanguage {
  /** The names of the notebook's parameters that a text uses. */
  parameters(text: string): string[];
  /** `params` has just those. A refusal's span counts in the cell's text. */
  job(text: string, params: FrontMatter['params']): CellJob;
  /** The results beyond the first, which other cells read as `NAME_RESULT`. */
  further?: readonly string[];
}

const sql: CellLanguage = {
  parameters: parameterNames,
  job(text, declared) {
    const own = parseJob(text, 'cell.sql');
    if (own.kind !== 'sql') refuse('A sql cell holds one query.');
    const tables = Object.fromEntries(tableNames(own).map((name) => [name, name]));
    const entries = Object.entries(declared);
    const params = Object.fromEntries(entries.map(([name, one]) => [name, one.default ?? null]));
    const types = entries.map(([name, { type, min, max }]) => [name, { type, min, max }] as const);
    // A job file that was pasted in keeps its own header.
    const header =
      own.bodyOffset > 0 || entries.length === 0
        ? ''
        : `/*--- { params: ${JSON.stringify(Object.fromEntries(types))} } ---*/\n`;
    return { source: header + text, offset: header.length, tables, params };
  },
};

const kMeans: CellLanguage = {
  parameters: (text) => text.match(/(?<=^[ \t]*\w+:[ \t]+:)\w+/gm) ?? [],
  job(text, declared) {
    let written: unknown;
    try {
      written = parse(text, { prettyErrors: false }) ?? {};
    } catch (error) {
      refuse(`The settings are not valid YAML: ${(error as Error).message}.`);
    }
    if (typeof written !== 'object' || Array.isArray(written))
      refuse('A k-means cell holds one setting on each line, such as `k: 3`.');
    const { from = 'input', ...settings } = written as Record<string, unknown>;
    if (typeof from !== 'string') refuse('`from` names the table to cluster.');
    const values = Object.entries(settings).map(([setting, value]) => {
      if (typeof value !== 'string' || !value.startsWith(':')) return [setting, value] as const;
      const found = Object.entries(declared).find(([name]) => sameName(name, value.slice(1)));
      return [setting, found?.[1].default] as const;
    });
    return {
      source: '/*---\nkind: k-means\n---*/\n',
      offset: 0,
      tables: { input: from },
      params: { ...K_MEANS_FOR_ANALYSIS, ...Object.fromEntries(values) },
    };
  },
  further: K_MEANS_RESULTS,
};

const notYet = (name: string): CellLanguage => ({
  parameters: () => [],
  job: () =>
    refuse(
      `${name} cells cannot run in this version of Stagelight. The cell is kept as it is, and SQL cells that do not read it still run.`,
    ),
});

export const CELL_JOBS: Record<Language, CellLanguage> = {
  sql,
  'k-means': kMeans,
  ts: notYet('TypeScript'),
  python: notYet('Python'),
};
