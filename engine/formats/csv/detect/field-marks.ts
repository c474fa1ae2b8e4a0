import type { FieldMarks, Layout } from '../reading.ts';
import { clockForm } from '../values/clocks.ts';
import { parsedCells, type SampleRow } from './sample.ts';

const OCTET = String.raw`(25[0-5]|2[0-4]\d|1?\d?\d)`;
const ADDRESS = new RegExp(String.raw`^(${OCTET}\.){3}${OCTET}$`);
const ADDRESS_NAME = /ip|host|client|addr|server|src|dst/i;

/** What the types of a workbook's cells, below the header, say about a field. */
function sheetMarks({ workbook, firstLine }: Layout, field: number): FieldMarks {
  const facts = workbook?.facts.columns[field];
  if (!facts) return {};
  const hasNumberCells = facts.number >= firstLine;
  // Among numbers, a text such as `12` is one too, since nothing of it is lost.
  const lastText = hasNumberCells ? facts.spelledNumber : facts.numberAsText;
  return { hasNumberCells, isStoredAsText: lastText >= firstLine };
}

export function fieldMarks(layout: Layout, body: SampleRow[]): Layout['marks'] {
  const marks: Layout['marks'] = {};
  layout.names.forEach((name, field) => {
    const values = body.flatMap((row) => {
      const cell = parsedCells(row)[field];
      return cell?.kind === 'number' || cell?.kind === 'stray' || cell?.kind === 'date'
        ? cell.text
        : [];
    });
    const isEnough = values.length > (ADDRESS_NAME.test(name) ? 0 : 1);
    const found = {
      ...sheetMarks(layout, field),
      isAddress: isEnough && values.every((value) => ADDRESS.test(value)),
      clock: clockForm(values),
    };
    const kept = Object.entries(found).filter(([, value]) => value);
    if (kept.length > 0) marks[field] = Object.fromEntries(kept);
  });
  return marks;
}

/** The columns left of a sheet's table, which only the titles above it reach into. */
export function sheetMargin(
  { workbook, firstLine }: Layout,
  header: SampleRow | undefined,
): number {
  const isOfTable = ({ any }: { any: number }, field: number) =>
    any >= firstLine || !!header?.cells[field];
  return Math.max(0, workbook?.facts.columns.findIndex(isOfTable) ?? 0);
}
