import clsx from 'clsx';
import { Loaded } from '@/components/api/loaded.tsx';
import { IMMUTABLE, useApi } from '@/components/api/use-api.ts';
import { columnFormatter } from '@/components/results/cell-text.ts';
import { Card } from '@/components/ui/card.tsx';
import { formatCount, plural } from '@/components/ui/format.ts';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import type { ResultRows, ResultView } from '@/engine/model/api/results.ts';
import type { ResultInfo } from '@/engine/model/api/runs.ts';
import { isNumeric } from '@/engine/model/data-type.ts';

const MOST_ROWS = 1000;
const MOST_CELLS = 50_000;
/** In characters: what fits across a sheet of paper, and what a column takes before its text wraps. */
const PAGE_WIDTH = 104;
const COLUMN_WIDTH = 36;

/** The columns in runs that each fit across a page. */
function pagesOf({ columns, rows }: ResultRows) {
  let used = Infinity;
  const pages: { name: string; numeric: boolean; texts: string[] }[][] = [];
  columns.forEach((field, i) => {
    const cells = rows.map((row) => row[i] ?? null);
    const format = columnFormatter(field, cells);
    const texts = cells.map((cell) => (cell === null ? '–' : format(cell)));
    const width =
      3 + Math.min(COLUMN_WIDTH, Math.max(field.name.length, ...texts.map(({ length }) => length)));
    if (used + width > PAGE_WIDTH) used = 0;
    if (used === 0) pages.push([]);
    used += width;
    pages.at(-1)!.push({ name: field.name, numeric: isNumeric(field.type), texts });
  });
  return pages;
}

/** A result with no scrolling: columns that do not fit follow in a further table, by row number. */
export function ReportTable({
  runId,
  result,
  title,
  view,
  mostRows = MOST_ROWS,
}: {
  runId: string;
  result: ResultInfo;
  title: string;
  view: ResultView;
  mostRows?: number;
}) {
  const limit = Math.min(mostRows, MOST_ROWS, Math.ceil(MOST_CELLS / result.columns.length));
  const page = useApi('getRows', { id: runId, query: { ...view, limit } }, IMMUTABLE);
  const { rows = [], total = result.rows } = page.data ?? {};
  const matching =
    total < result.rows ? ` that match a search or filter, of ${formatCount(result.rows)}` : '';
  const extent = `${rows.length < total ? `The first ${formatCount(rows.length)} of ` : ''}${plural(total, 'row')}${matching}`;
  return (
    <Card flush title={title} description={page.data && extent} className="break-inside-auto!">
      <Loaded from={page}>
        {(data) =>
          pagesOf(data).map((columns, nth) => (
            <Table key={nth} label={nth === 0 ? title : `${title}, part ${nth + 1}`}>
              <thead className={clsx(nth > 0 && 'border-t-4')}>
                <tr>
                  <Th numeric className="w-0">
                    Row
                  </Th>
                  {columns.map(({ name, numeric }, i) => (
                    <Th key={i} numeric={numeric} className="whitespace-normal! wrap-anywhere">
                      {name}
                    </Th>
                  ))}
                </tr>
              </thead>
              <tbody className="[&_td]:h-6">
                {rows.map((_, row) => (
                  <tr key={row}>
                    <Td numeric className="text-muted">
                      {formatCount(row + 1)}
                    </Td>
                    {columns.map(({ numeric, texts }, i) => (
                      <Td
                        key={i}
                        numeric={numeric}
                        className={clsx(
                          texts[row]!.length > COLUMN_WIDTH && 'whitespace-pre-wrap! wrap-anywhere',
                        )}
                      >
                        {texts[row]}
                      </Td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </Table>
          ))
        }
      </Loaded>
    </Card>
  );
}
