// How a cell of each language becomes a job. A new language is one entry in `CELL_JOBS`: order,
// staleness, outputs and reports all follow from what it gives.
import { parse } from 'yaml';
import { parseJob, tableNames } from '../../jobs/index.ts';
import { K_MEANS_FOR_ANALYSIS, K_MEANS_RESULTS } from '../../model/k-means.ts';
import type { Language } from '../../model/notebook/file.ts';
import { parameterNames } from '../../model/parameter-names.ts';
import { sameName } from '../../sql/bind/scope.ts';
import { refuse } from '../../sql/refusal.ts';
import type { CellLanguage } from './cell-job.ts';
import { programCell } from './program-cells.ts';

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

export const CELL_JOBS: Record<Language, CellLanguage> = {
  sql,
  'k-means': kMeans,
  ts: programCell('program'),
  python: programCell('python'),
};
