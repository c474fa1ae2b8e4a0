import { Option, type Command } from 'commander';
import { describeReading } from '../engine/index.ts';
import { isNestedWord, type Cell } from '../engine/model/data-type.ts';
import { formatCount, plural } from '../engine/model/figures.ts';
import type { ColumnProfile } from '../engine/model/profile.ts';
import type { ReadingSummary } from '../engine/model/reading.ts';
import { formatSize } from '../engine/model/size.ts';
import { alignRows } from './align-rows.ts';
import { engineOptionsOf, limitOption, withEngine, type EngineFlags } from './engine-options.ts';
import { progressBar } from './progress-bar.ts';
import { inputFile } from './table-arguments.ts';
import { collectPairs } from './usage.ts';
import { writeOut } from './write-result.ts';

interface InspectFlags extends EngineFlags {
  read?: Record<string, string>;
  format: 'table' | 'json';
  badRows?: string;
}

type Inspection = ReadingSummary & { rows: number; profile: ColumnProfile[] };

const SPARKS = ' ▁▂▃▄▅▆▇█';
const MOST_CELL_CHARACTERS = 20;

function shorten(cell: Cell): string {
  const text =
    cell !== null && typeof cell === 'object' ? JSON.stringify(cell) : String(cell ?? '');
  return text.length > MOST_CELL_CHARACTERS ? `${text.slice(0, MOST_CELL_CHARACTERS - 1)}…` : text;
}

function shape({ histogram = [], commonest }: ColumnProfile): string {
  if (commonest) {
    return commonest
      .slice(0, 3)
      .map(({ value, rows }) => `${shorten(value)} (${formatCount(rows)})`)
      .join(', ');
  }
  const tallest = Math.max(...histogram.map((bin) => bin.rows));
  return histogram
    .map((bin) => SPARKS[Math.ceil((bin.rows / tallest) * (SPARKS.length - 1))])
    .join('');
}

function render({ files, rows, settings, columns, profile, notices }: Inspection): string[] {
  const bytes = files.reduce((sum, file) => sum + file.bytes, 0);
  const title = files.length === 1 ? files[0]!.name : plural(files.length, 'file');
  const settingRows = settings.map(({ label, display, key, value, given }) => [
    label,
    display + (given ? ' (given)' : ''),
    `--read ${key}=${/^[\w.,-]*$/.test(value) ? value : JSON.stringify(value)}`,
  ]);
  const columnRows = profile.map((column, i) => [
    column.name,
    [column.type, columns[i]!.spelling].filter(Boolean).join(', '),
    formatCount(column.missing),
    isNestedWord(column.type)
      ? ''
      : `${column.distinctIsExact ? '' : '~'}${formatCount(column.distinct)}`,
    shorten(column.min),
    shorten(column.max),
    shape(column),
  ]);
  return [
    `${title}: ${plural(rows, 'row')}, ${plural(columns.length, 'column')}, ${formatSize(bytes)}\n\n`,
    alignRows(settingRows, '  '),
    '\n',
    alignRows(
      [['Column', 'Type', 'Missing', 'Distinct', 'Min', 'Max', 'Values'], ...columnRows],
      '  ',
    ),
    columns.some(({ setting }) => setting)
      ? "\nChange a column's type with --read type.HEADER=TYPE.\n"
      : '',
    ...notices.map(({ message }) => `notice: ${message}\n`),
  ];
}

function inspect(paths: string[], flags: InspectFlags): Promise<void> {
  return withEngine({ ...engineOptionsOf(flags), cacheBytes: 0 }, async (engine, signal) => {
    const guess = await engine.open(paths.map(inputFile), flags.read, undefined, signal);
    const { reading, ...loaded } = await engine.load(guess, { onEvent: progressBar(), signal });
    if (flags.badRows !== undefined) await engine.writeBadRows(reading, flags.badRows);
    const inspection = { ...describeReading(reading), ...loaded };
    await writeOut(
      flags.format === 'json' ? [`${JSON.stringify(inspection)}\n`] : render(inspection),
    );
  });
}

export function addInspectCommand(program: Command): void {
  program
    .command('inspect')
    .description('show how a file is read, and a profile of its columns')
    .argument('<FILE...>', 'a file, or several files or a folder as one table')
    .option('--read <KEY=VALUE>', 'override a guess', collectPairs)
    .option('--bad-rows <PATH>', 'write the rows that --read bad-rows=skip leaves out')
    .addOption(new Option('--format <NAME>').choices(['table', 'json']).default('table'))
    .addOption(limitOption())
    .action(inspect);
}
