import { isStagelightError, StagelightError } from '../../model/errors.ts';
import type { ReadOptions } from '../../model/reading.ts';
import { expandFolder } from './containers/folders.ts';
import { textsOf, type OpenContext } from './containers/unpack.ts';
import { checkColumnCount, detectLayout } from './detect/layout.ts';
import { filesNotices } from './notices/layout.ts';
import { checkColumnOptions, checkOptions } from './options.ts';
import { planPartitions } from './partitions.ts';
import type { InputFile, Layout, Reading, Text } from './reading.ts';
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
function layoutsOf(texts: Text[], options: ReadOptions, { limits }: OpenContext): Layout[] {
  const layouts = texts.map((text) => detectLayout(text, options, limits));
  const [first] = layouts as [Layout];
  if (options.header || options.format === 'lines') return layouts;
  const known = new Set(first.names.map((name) => name.toLowerCase()));
  const isKnown = (layout: Layout) => layout.names.some((name) => known.has(name.toLowerCase()));
  return layouts.map((layout, i) => {
    if (isKnown(layout) || layout.headerWidth !== first.headerWidth) return layout;
    const other = detectLayout(
      texts[i]!,
      { ...options, header: String(!layout.hasHeader) },
      limits,
    );
    if (isKnown(other)) return other;
    // A file that was split in pieces has its header in the first piece only.
    return layout.hasHeader
      ? layout
      : {
          ...layout,
          names: first.names,
          width: Math.max(layout.width, first.names.length),
          notices: [],
        };
  });
}

/** Finds out how to read some files as one table. Beyond the smallest, that is a guess from samples. */
export async function openTable(
  files: InputFile[],
  options: ReadOptions,
  context: OpenContext,
): Promise<Reading> {
  checkOptions(options);
  if (files.length === 0) throw new StagelightError('invalid-request', 'There is no file to read.');
  const expanded = files.map(expandFolder);
  const texts: Text[] = [];
  for (const file of expanded.flatMap((one) => one.files))
    texts.push(...(await textsOf(file, options, context)));
  const filled = texts.filter((text) => text.size > 0);
  if (filled.length === 0) {
    throw new StagelightError(
      'invalid-input',
      `${texts[0]!.name} is empty, so there is no table to read.`,
    );
  }

  const layouts = layoutsOf(filled, options, context);
  const empty = texts.filter((text) => text.size === 0).map((text) => text.name);
  layouts[0]!.notices.push(
    ...filesNotices(
      expanded.flatMap((one) => one.ignored),
      empty,
    ),
  );
  const table = tableOf(layouts, { files, options, fieldBytes: context.limits.fieldBytes });
  checkColumnCount('The table', table.fields.length, context.limits.columns);
  checkColumnOptions(
    options,
    table.fields.map((field) => field.name),
  );
  const reading = withSampledTypes(table);
  return reading.bytes <= SMALL_TABLE ? confirmed(reading) : reading;
}
