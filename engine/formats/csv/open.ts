import { isStagelightError, StagelightError } from '../../model/errors.ts';
import { fileOptions, forFile, isFirstRules } from '../../model/read-options.ts';
import type { ReadOptions } from '../../model/reading.ts';
import { withDistinctNames, type LeftOut } from '../../model/table-files.ts';
import { expandFolder, folderConstants, isIncluded } from './containers/folders.ts';
import { unpackTexts, type OpenContext } from './containers/unpack.ts';
import { checkColumnCount, detectLayout } from './detect/layout.ts';
import { logNotice } from './notices/files.ts';
import { spelled } from './notices/wording.ts';
import { checkOptions, checkUsed } from './options.ts';
import { planPartitions } from './partitions.ts';
import type { InputFile, Layout, Reading, Text } from './reading.ts';
import { SEPARATOR } from './recast-lines.ts';
import { reviewPartitions } from './review.ts';
import { withSampledTypes } from './sampling.ts';
import { readPartition } from './scan/partition-reader.ts';
import { tableOf } from './table.ts';

/** A table this small is read whole when opened, so that its preview is no guess. */
const SMALL_TABLE = 2 ** 17;

function confirmed(guess: Reading): Reading {
  for (let reading = guess; ;) {
    const columns = [...reading.fields.keys()];
    const partitions = planPartitions(reading, Infinity);
    const reports = partitions.map((partition) =>
      readPartition(reading, partition, columns, () => {}),
    );
    try {
      const verdict = reviewPartitions(reading, partitions, columns, reports);
      if (verdict.kind !== 'revise')
        return verdict.kind === 'confirmed' ? verdict.reading : reading;
      reading = verdict.reading;
    } catch (error) {
      // A table with broken rows still opens, so that its settings can be seen and changed.
      if (isStagelightError(error)) return reading;
      throw error;
    }
  }
}

/** Parts of one table agree about their header, even where one part alone would not show it. */
function withOneHeader(layouts: Layout[], options: ReadOptions, { limits }: OpenContext): Layout[] {
  const [first] = layouts as [Layout];
  if (options.format === 'lines') return layouts;
  const known = new Set(first.names.map((name) => name.toLowerCase()));
  const isKnown = (layout: Layout) => layout.names.some((name) => known.has(name.toLowerCase()));
  return layouts.map((layout) => {
    if (isKnown(layout) || layout.headerWidth !== first.headerWidth) return layout;
    const own = fileOptions(options, layout.name);
    if (!own.header) {
      const other = detectLayout(layout, { ...own, header: String(!layout.hasHeader) }, limits);
      if (other && isKnown(other)) return other;
    }
    // A file that was split in pieces has its header in the first piece only.
    if (layout.hasHeader) return layout;
    const width = Math.max(layout.width, first.names.length);
    const notices = layout.notices.filter(({ code }) => code !== 'no-header');
    return { ...layout, names: first.names, width, notices };
  });
}

/** Where one of several files is refused, the table can do without it. */
async function orLeaveOut<T>(name: string, isOnly: boolean, work: () => T | Promise<T>) {
  try {
    return await work();
  } catch (error) {
    if (isOnly || !isStagelightError(error) || error.code !== 'invalid-input') throw error;
    const remedy = { label: `Leave ${name} out`, read: forFile({ include: 'false' }, name) };
    const { fact = error.message, remedies = [] } = error.offer ?? {};
    const scoped = remedies.map((one) => ({ ...one, read: forFile(one.read, name) }));
    const message = `${error.message} To leave the file out, set ${spelled(remedy.read)}.`;
    throw new StagelightError(error.code, message).offering({
      fact,
      remedies: [...scoped, remedy],
    });
  }
}

/** The files that make up a table, unpacked, and those among them that are no part of it. */
export async function findTexts(files: InputFile[], options: ReadOptions, context: OpenContext) {
  checkOptions(options);
  if (files.length === 0) throw new StagelightError('invalid-request', 'There is no file to read.');
  const leftOut: LeftOut[] = [];
  const listed = withDistinctNames(files.flatMap((file) => expandFolder(file, options, leftOut)));
  const texts: Text[] = [];
  for (const file of listed) {
    const unpack = () => unpackTexts(file, options, { ...context, leftOut });
    if (isIncluded(options, file.name) === false)
      leftOut.push({ name: file.name, reason: 'removed' });
    else texts.push(...(await orLeaveOut(file.name, listed.length === 1, unpack)));
  }
  return { texts, leftOut };
}

/** The texts that are blank join those that are left out. */
async function layoutsOf(
  texts: Text[],
  leftOut: LeftOut[],
  options: ReadOptions,
  context: OpenContext,
) {
  const layouts: Layout[] = [];
  for (const text of texts) {
    const detect = () => detectLayout(text, fileOptions(options, text.name), context.limits);
    const layout = text.size > 0 && (await orLeaveOut(text.name, texts.length === 1, detect));
    const hasConstants = options.format !== 'lines' && !isFirstRules(options);
    if (layout)
      layouts.push({ ...layout, constants: hasConstants ? folderConstants(text.name) : undefined });
    else leftOut.push({ name: text.name, reason: 'empty' });
  }
  if (layouts.length > 0) return withOneHeader(layouts, options, context);
  const cause = texts[0] ? `${texts[0].name} is empty` : 'Every file is left out';
  throw new StagelightError('invalid-input', `${cause}, so there is no table to read.`);
}

/** Finds out how to read text files as one table. Beyond the smallest, that is a guess from samples. */
export async function tableOfTexts(
  files: InputFile[],
  { texts, leftOut }: Awaited<ReturnType<typeof findTexts>>,
  given: ReadOptions,
  context: OpenContext,
): Promise<Reading> {
  // One log among the files is enough, as the others may be too short to tell by.
  const log =
    texts.every(({ workbook, recast }) => !workbook && recast?.delimiter !== SEPARATOR) &&
    texts.find(({ isLog }) => isLog);
  const options = log ? { ...given, format: 'lines' } : given;
  const layouts = await layoutsOf(texts, leftOut, options, context);
  if (log) layouts[0]!.notices.push(logNotice(log));
  const { fieldBytes, columns } = context.limits;
  const table = tableOf(layouts, { files, leftOut, options, fieldBytes });
  checkColumnCount('The table', table.fields.length, columns);
  // A job that wants lines reads a table with the settings that it has as a table.
  if (options.unused !== 'ignore' && options.format !== 'lines')
    checkUsed(options, table.fields, [...layouts, ...leftOut]);
  const reading = withSampledTypes(table);
  return reading.bytes <= SMALL_TABLE ? confirmed(reading) : reading;
}
