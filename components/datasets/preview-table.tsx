import clsx from 'clsx';
import { exactText } from '@/components/results/cell-text.ts';
import { EmptyState } from '@/components/ui/states.tsx';
import type { DatasetDetail } from '@/engine/model/api/datasets.ts';
import { isNumeric } from '@/engine/model/data-type.ts';
import { ReadControl } from './read-control.tsx';
import type { ReadChanges } from './use-read-changes.ts';

interface PreviewTableProps {
  dataset: DatasetDetail;
  /** How many to show. */
  columns: number;
  changes: ReadChanges;
}

/** Values are shown as they were read, with every digit and no separators. */
export function PreviewTable({ dataset, columns, changes }: PreviewTableProps) {
  const { preview, reading } = dataset;
  const fields = dataset.fields.slice(0, columns);
  return (
    <div
      role="group"
      aria-label="Preview"
      tabIndex={0}
      className="relative max-h-108 overflow-auto -outline-offset-2"
    >
      <table className="min-w-full border-separate border-spacing-0 whitespace-nowrap">
        <thead className="sticky top-0 bg-canvas">
          <tr>
            {fields.map(({ name, type }, index) => {
              const column = reading?.columns[index];
              return (
                <th
                  key={index}
                  scope="col"
                  className="border-b p-2 text-left align-top text-xs font-normal normal-nums not-last:border-r"
                >
                  <div
                    className={clsx(
                      'flex max-w-72 flex-col items-start gap-1',
                      column?.spellingSetting ? 'min-w-36' : 'min-w-24',
                    )}
                  >
                    <span className="max-w-full truncate px-1 font-semibold" title={name}>
                      {name}
                    </span>
                    {column?.setting ? (
                      <ReadControl
                        label={`Type of ${name}`}
                        setting={column.setting}
                        changes={changes}
                      />
                    ) : (
                      <span className="px-1 text-muted">{type}</span>
                    )}
                    {column?.spellingSetting && (
                      <ReadControl
                        label={column.spellingSetting.label}
                        setting={column.spellingSetting}
                        changes={changes}
                      />
                    )}
                    {column?.spelling && <span className="px-1 text-muted">{column.spelling}</span>}
                  </div>
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {preview.map((row, index) => (
            <tr key={index} className="not-last:*:border-b hover:bg-canvas">
              {fields.map(({ type }, column) => {
                const cell = row[column] ?? null;
                return (
                  <td
                    key={column}
                    title={exactText(cell)}
                    className={clsx(
                      'h-7.5 truncate px-3 not-last:border-r',
                      fields.length > 1 ? 'max-w-72' : 'max-w-0',
                      isNumeric(type) ? 'text-right' : type === 'text' && 'normal-nums',
                      cell === null && 'text-muted',
                    )}
                  >
                    {cell === null ? '–' : exactText(cell)}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
      {preview.length === 0 && dataset.status === 'ready' && (
        <EmptyState title="No rows">
          If the file’s one line is data, say that it has no header under “How it is read”.
        </EmptyState>
      )}
    </div>
  );
}
