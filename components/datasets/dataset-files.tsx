import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatCount, formatSize } from '@/components/ui/format.ts';
import type { DatasetDetail } from '@/engine/model/api/datasets.ts';
import { fileKey } from '@/engine/model/read-options.ts';
import { control } from '@/engine/model/read-settings.ts';
import type { FileSummary } from '@/engine/model/reading.ts';
import { WHY_LEFT_OUT } from '@/engine/model/table-files.ts';
import { LongList } from './long-list.tsx';
import { ReadControl } from './read-control.tsx';
import type { ReadChanges } from './use-read-changes.ts';

const ROW =
  'flex min-h-10 flex-wrap items-center gap-x-3 gap-y-1 border-t px-4 py-1 first:border-t-0';

/** The files that make up a table, and those beside them that were left out. */
export function DatasetFiles({
  dataset,
  changes,
}: {
  dataset: DatasetDetail;
  changes: ReadChanges;
}) {
  const { reading, notUploaded = [] } = dataset;
  const taken: FileSummary[] = reading?.files ?? dataset.files;
  const left = [
    ...(reading?.leftOut ?? []).map((file) => ({ ...file, isHere: true })),
    ...notUploaded.map((file) => ({ ...file, isHere: false })),
  ];
  // A packed file or a workbook is shown at its own size, not that of its text.
  const stored = new Map(dataset.files.map(({ name, bytes }) => [name, bytes]));
  if (taken.length + left.length < 2) return null;
  const include = (name: string, value: string) =>
    changes.change({ [fileKey('include', name)]: value });

  const counts = `${formatCount(taken.length)} read${left.length > 0 ? `, ${formatCount(left.length)} left out` : ''}`;
  return (
    <Card flush title="Files" description={counts}>
      <div
        role="group"
        aria-label="Files"
        tabIndex={0}
        className="max-h-80 overflow-y-auto -outline-offset-2"
      >
        <LongList label="Files left out" items={left}>
          {({ name, reason, isHere }) => (
            <li key={`${isHere} ${name}`} className={`${ROW} bg-canvas text-muted last:border-b`}>
              <span className="min-w-0 flex-1 wrap-anywhere">
                <span className="font-medium">{name}</span> {WHY_LEFT_OUT[reason]}
                {isHere ? '.' : ', and was not uploaded.'}
              </span>
              {isHere && reason !== 'empty' && (
                <Button size="sm" aria-label={`Read ${name}`} onClick={() => include(name, 'true')}>
                  Read it
                </Button>
              )}
            </li>
          )}
        </LongList>
        <LongList label="Files read" items={taken}>
          {({ name, bytes, layout, sheets }) => (
            <li key={name} className={ROW}>
              <span className="min-w-24 flex-1 truncate font-medium" title={name}>
                {name}
              </span>
              {layout?.sheet !== undefined && (
                <ReadControl
                  label={`Sheet of ${name}`}
                  setting={{
                    ...control('sheet', layout.sheet, { sheets }),
                    key: fileKey('sheet', name),
                  }}
                  changes={changes}
                />
              )}
              <span className="text-xs text-muted tabular-nums">
                {formatSize(stored.get(name) ?? bytes)}
              </span>
              <Button
                size="sm"
                variant="ghost"
                aria-label={`Remove ${name}`}
                disabled={taken.length === 1}
                onClick={() => include(name, 'false')}
              >
                Remove
              </Button>
            </li>
          )}
        </LongList>
      </div>
    </Card>
  );
}
