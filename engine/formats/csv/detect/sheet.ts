import { isFirstRules } from '../../../model/read-options.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import type { Layout } from '../reading.ts';

/** What the types of a workbook's cells, below the header, say about each field. */
export function sheetMarks({ workbook, firstLine }: Layout, options: ReadOptions): Layout['marks'] {
  if (!workbook || isFirstRules(options)) return undefined;
  const marks = workbook.facts.columns.map(({ number, numberAsText, spelledNumber }) => {
    const hasNumberCells = number >= firstLine;
    // Among numbers, a text such as `12` is one too, since nothing of it is lost.
    return {
      hasNumberCells,
      isStoredAsText: (hasNumberCells ? spelledNumber : numberAsText) >= firstLine,
    };
  });
  return Object.fromEntries(marks.entries());
}
