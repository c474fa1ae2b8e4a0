// Which cell reads which, worked out from the file alone.
import { availableParallelism } from 'node:os';
import { workerCounts, VARIANTS } from '../../model/comparison-variants.ts';
import { experimentSchema, type Experiment } from '../../model/comparison.ts';
import { datasetFor } from '../../model/dataset-names.ts';
import { reportError, type ErrorReport } from '../../model/errors.ts';
import { chartOf, listOf, type Attributes } from '../../model/notebook/attributes.ts';
import { cellLabel, isCode, readNotebook, type CodeCell } from '../../model/notebook/file.ts';
import { readFrontMatter, type FrontMatter } from '../../model/notebook/front-matter.ts';
import { chartSchema } from '../../model/job.ts';
import { sameName } from '../../sql/bind/scope.ts';
import { quoted, suggest } from '../../sql/near-miss.ts';
import { refuse } from '../../sql/refusal.ts';
import type { CellJob } from './cell-job.ts';
import { CELL_JOBS } from './languages.ts';

/** One of a cell's results, as a table. */
export interface CellTable {
  cell: GraphCell;
  result: string;
}

export interface GraphCell extends CodeCell {
  id: string;
  name?: string;
  label: string;
  /** Absent if the cell is empty, or too wrong to be a job. */
  job?: CellJob;
  experiment?: Experiment;
  /** What it reads, by the job's name for each: a cell's result, or else a table of the notebook. */
  reads: Map<string, CellTable | string>;
  mistake?: ErrorReport;
}

export interface Graph {
  cells: GraphCell[];
  /** Each cell comes after those that it reads, and otherwise as in the file. */
  order: GraphCell[];
  /** By the name that cells read it under. */
  tables: Map<string, CellTable>;
  params: string[];
  /** Tables that are read, and are neither a cell nor among `datasets`. */
  unbound: string[];
}

/** The notebook's own tables, with the names of their datasets. */
type Inputs = Record<string, { name: string }>;

const NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;

const mistake = (message: string): ErrorReport => ({ code: 'invalid-job', message });

export function upstreamOf({ reads }: GraphCell): GraphCell[] {
  return [...new Set([...reads.values()].flatMap((it) => (typeof it === 'string' ? [] : it.cell)))];
}

function experimentOf({ compare, repeat, cache = 'cold' }: Attributes): Experiment | undefined {
  if (compare === undefined) return undefined;
  const counts =
    compare === true ? workerCounts(availableParallelism()) : listOf(compare).map(Number);
  const given = { variants: counts.map(VARIANTS.workers), repeat: Number(repeat ?? 3), cache };
  const { data, error } = experimentSchema.safeParse(given);
  if (data) return data;
  const [setting] = error.issues[0]!.path;
  if (setting === 'cache') refuse('`cache` is warm or cold.');
  if (setting === 'repeat') refuse('`repeat` is a whole number from 1 to 100.');
  refuse('A comparison takes from 2 to 12 worker counts, each from 1 to 256, such as 1,2,4.');
}

/** The declarations of the parameters that a cell uses. */
function declarations(used: string[], { params }: FrontMatter): FrontMatter['params'] {
  const names = Object.keys(params);
  const entries = used.map((written) => {
    const name = names.find((one) => sameName(one, written));
    if (name !== undefined) return [name, params[name]!] as const;
    const remedy = `Declare it under params in the front matter, or set it with --param ${written}=VALUE.`;
    return refuse(`The parameter ${quoted(written)} has no value. ${remedy}`);
  });
  return Object.fromEntries(entries);
}

function compile(cell: GraphCell, frontMatter: FrontMatter): void {
  const { language, attributes, text } = cell;
  if (text.trim() === '') return;
  try {
    if (frontMatter.fault) refuse(frontMatter.fault);
    const used = CELL_JOBS[language].parameters(text);
    cell.job = CELL_JOBS[language].job(text, declarations(used, frontMatter), cell.name);
    cell.experiment = experimentOf(attributes);
    if (chartOf(attributes) === 'wrong') {
      const kinds = chartSchema.shape.kind.options.join(', ');
      refuse(`The cell's chart is wrong. Write it as chart=bar x=city y=total, with: ${kinds}.`);
    }
  } catch (error) {
    cell.mistake = reportError(error);
  }
}

function tablesOf(cells: GraphCell[], datasets: string[]): Graph['tables'] {
  const tables: Graph['tables'] = new Map();
  const taken = new Map(datasets.map((name) => [name.toLowerCase(), 'a dataset']));
  for (const cell of cells) {
    const { name } = cell;
    if (cell.attributes.name === undefined) continue;
    const owner = taken.get(name?.toLowerCase() ?? '');
    if (name === undefined || !NAME.test(name)) {
      cell.mistake = mistake("A cell's name has letters, digits and _, and starts with no digit.");
    } else if (owner) {
      cell.mistake = mistake(`${quoted(name)} is already the name of ${owner}. Choose another.`);
    } else {
      taken.set(name.toLowerCase(), 'an earlier cell');
      tables.set(name, { cell, result: 'result' });
    }
  }
  for (const [name, { cell }] of [...tables]) {
    for (const result of CELL_JOBS[cell.language].further ?? []) {
      const table = `${name}_${result}`;
      if (!taken.has(table.toLowerCase())) tables.set(table, { cell, result });
    }
  }
  return tables;
}

/** A depth-first walk, with a stack of its own. Every cell on a cycle that it meets is told of it. */
function inOrder(cells: GraphCell[]): GraphCell[] {
  const done = new Set<GraphCell>();
  const stepOf = (cell: GraphCell) => ({ cell, left: upstreamOf(cell) });
  for (const first of cells) {
    const path = done.has(first) ? [] : [stepOf(first)];
    while (path.length > 0) {
      const next = path.at(-1)!.left.shift();
      if (!next) done.add(path.pop()!.cell);
      if (!next || done.has(next)) continue;
      const start = path.findIndex(({ cell }) => cell === next);
      if (start < 0) path.push(stepOf(next));
      else nameCycle(path.slice(start).map(({ cell }) => cell));
    }
  }
  return [...done];
}

function nameCycle(cycle: GraphCell[]): void {
  const names = [...cycle, cycle[0]!].map(({ label }) => label).join(' → ');
  const message =
    cycle.length === 1
      ? `This cell reads itself, which is a cycle: ${names}. Give it another name.`
      : `These cells read each other in a cycle: ${names}. Change one so that it does not read the next.`;
  for (const cell of cycle) cell.mistake ??= mistake(message);
}

/** Gives a program's cell what it seems to read. Gives the names that are nothing of the notebook's. */
function bindProgram(
  cell: GraphCell,
  { cells, tables }: Pick<Graph, 'cells' | 'tables'>,
  inputs: Inputs,
) {
  const { names, texts } = cell.job!.likely!;
  const datasets = Object.entries(inputs).map(([table, { name }]) => ({ table, name }));
  const known = [...Object.keys(inputs), ...tables.keys()];
  const unknown = names.filter((written) => {
    const name =
      known.find((one) => sameName(one, written)) ?? datasetFor(written, datasets)?.table;
    if (name !== undefined) cell.reads.set(written, tables.get(name) ?? name);
    return name === undefined;
  });
  if (texts.length === 0) return unknown;
  const words = new Set(
    texts
      .join(' ')
      .toLowerCase()
      .split(/[^\p{L}\p{N}_]+/u),
  );
  const isRead = (name: string) => [...cell.reads.keys()].some((one) => sameName(one, name));
  for (const { table, name } of datasets) {
    const isNamed = words.has(table.toLowerCase()) || texts.some((text) => text.includes(name));
    if (isNamed && !isRead(table)) cell.reads.set(table, table);
  }
  // Only from above, so that a chance word makes no cycle.
  for (const [name, table] of tables) {
    const isAbove = cells.indexOf(table.cell) < cells.indexOf(cell);
    if (words.has(name.toLowerCase()) && isAbove && !isRead(name)) cell.reads.set(name, table);
  }
  return unknown;
}

/** `ids` has one for each code cell. */
export function graphOf(source: string, ids: string[], inputs: Inputs): Graph {
  const datasets = Object.keys(inputs);
  const file = readNotebook(source);
  const frontMatter = readFrontMatter(file.frontMatter);
  const cells = file.cells.filter(isCode).map((cell, i): GraphCell => {
    const { name } = cell.attributes;
    const named = typeof name === 'string' && { name };
    return { ...cell, ...named, id: ids[i]!, label: cellLabel(cell, i), reads: new Map() };
  });
  for (const cell of cells) compile(cell, frontMatter);
  const tables = tablesOf(cells, datasets);

  const known = [...datasets, ...tables.keys()];
  const unbound = new Map<string, string>();
  for (const cell of cells) {
    for (const name of cell.job?.likely ? bindProgram(cell, { cells, tables }, inputs) : [])
      unbound.set(name.toLowerCase(), name);
    for (const [table, written] of Object.entries(cell.job?.tables ?? {})) {
      const name = known.find((one) => sameName(one, written));
      if (name !== undefined) cell.reads.set(table, tables.get(name) ?? name);
      else {
        unbound.set(written.toLowerCase(), written);
        const advice = known.length > 0 ? ` ${suggest(written, known, 'tables')}` : '';
        cell.mistake ??= mistake(
          `There is no table ${quoted(written)}.${advice} Name a cell so, or give it a file as ${written}=FILE.`,
        );
      }
    }
  }
  const used = cells.flatMap(({ language, text }) => CELL_JOBS[language].parameters(text));
  const params = new Map(used.map((name) => [name.toLowerCase(), name]));
  return {
    cells,
    order: inOrder(cells),
    tables,
    params: [...params.values()],
    unbound: [...unbound.values()],
  };
}
