import type { Notice } from '../../../model/notice.ts';
import type { ReadOptions } from '../../../model/reading.ts';
import type { CellCount } from '../../xlsx/sheet-facts.ts';
import type { Layout } from '../reading.ts';
import { counted, listed, withRemedy } from './wording.ts';

const RECALCULATE =
  'Open the workbook in a spreadsheet program and save it, which calculates them.';

function sheetNotice({ name, workbook }: Layout): Notice | undefined {
  const { sheet, sheets, hidden } = workbook!;
  const others = sheets.filter((other) => other !== sheet);
  if (others.length === 0) return undefined;
  const shown = others.map((other) => (hidden.includes(other) ? `${other} (hidden)` : other));
  const next = others.find((other) => !hidden.includes(other)) ?? others[0]!;
  const fact = `Read the sheet "${sheet}" of ${name}, which also has ${listed(shown)}.`;
  return withRemedy('sheet-chosen', fact, `read ${next}`, { sheet: next });
}

export function workbookNotices(layout: Layout, options: ReadOptions): (Notice | undefined)[] {
  const { name, names, workbook } = layout;
  if (!workbook) return [];
  const { errors, uncalculated, zeroed, merged, farCell, columns } = workbook.facts;
  const about = (
    code: string,
    cells: CellCount | undefined,
    noun: string,
    say: (these: string) => string,
  ) => {
    if (!cells) return undefined;
    const place = `${cells.count > 1 ? 'the first in' : 'in'} ${cells.first} of ${name}`;
    return { code, message: say(`${counted(cells.count, noun)} (${place})`) };
  };
  const durations = names.map((column, field) => {
    const unit = columns[field]?.elapsed;
    const message = `The durations in ${column} were read as a number of ${unit}.`;
    return unit && { code: 'durations', message, column };
  });
  return [
    options.sheet ? undefined : sheetNotice(layout),
    about(
      'formulas-uncalculated',
      uncalculated,
      'formula',
      (these) => `Read ${these} as missing, for want of a stored result. ${RECALCULATE}`,
    ),
    about(
      'formulas-uncalculated',
      zeroed,
      'formula',
      (these) => `The stored result of ${these} is 0, which may be a placeholder. ${RECALCULATE}`,
    ),
    about('error-cells', errors, 'error cell', (these) => `Read ${these} as missing.`),
    about(
      'merged-cells',
      merged,
      'merged cell',
      (these) => `Filled ${these} with the value that is merged down from above.`,
    ),
    farCell === undefined
      ? undefined
      : {
          code: 'far-cell',
          message: `Cell ${farCell} of ${name} lies far from the others. Its column was read, and the empty ones before it were not.`,
        },
    ...durations,
  ];
}
