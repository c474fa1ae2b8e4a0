import { Download } from 'lucide-react';
import { useState } from 'react';
import { apiUrl } from '@/components/api/client.ts';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { Callout } from '@/components/ui/callout.tsx';
import { plural } from '@/components/ui/format.ts';
import type { DatasetDetail } from '@/engine/model/api/datasets.ts';
import type { ErrorReport } from '@/engine/model/errors.ts';
import { noticeText, type Remedy } from '@/engine/model/notice.ts';
import { FILE_KEYS } from '@/engine/model/read-options.ts';
import type { ReadChanges } from './use-read-changes.ts';

const SHOWN_AT_FIRST = 4;

function waysOn({ code, message, offer }: ErrorReport): Remedy[] {
  if (offer) return offer.remedies;
  // An error that the first release stored has only its message.
  if (message.includes('bad-rows=skip'))
    return [{ label: 'Skip bad rows', read: { 'bad-rows': 'skip' } }];
  return code === 'invalid-input' ? [] : [{ label: 'Try again', read: {} }];
}

/** Why a dataset cannot be read, and what else its reader should know; each with its remedy. */
export function DatasetNotices({
  dataset,
  changes,
}: {
  dataset: DatasetDetail;
  changes: ReadChanges;
}) {
  const { id, error, notices, reading } = dataset;
  const [all, setAll] = useState(false);
  const shown = all ? notices : notices.slice(0, SHOWN_AT_FIRST);
  const badRows = reading?.badRows ?? 0;
  if (!error && notices.length === 0 && badRows === 0) return null;

  const buttons = (remedies: Remedy[]) =>
    remedies.map(({ label, read }) => (
      <Button key={label} size="sm" onClick={() => changes.change(read)}>
        {label}
      </Button>
    ));
  // The first release's remedies change the layout of every file at once.
  const isSafe = ({ read }: Remedy) =>
    dataset.files.length === 1 || !Object.keys(read).some((key) => FILE_KEYS.includes(key));
  return (
    <section aria-label="Notices" className="flex flex-col gap-2">
      {error && (
        <Callout tone="danger" title="This dataset cannot be read" action={buttons(waysOn(error))}>
          {error.offer?.fact ?? error.message}
        </Callout>
      )}
      {shown.map((notice, index) => (
        <Callout
          key={index}
          tone="warning"
          action={notice.remedy && isSafe(notice.remedy) && buttons([notice.remedy])}
        >
          {noticeText(notice)}
        </Callout>
      ))}
      <div className="flex gap-2 empty:hidden">
        {badRows > 0 && (
          <ButtonLink size="sm" icon={Download} download href={apiUrl('downloadBadRows', { id })}>
            Download {plural(badRows, 'bad row')}
          </ButtonLink>
        )}
        {shown.length < notices.length && (
          <Button size="sm" variant="ghost" onClick={() => setAll(true)}>
            Show {plural(notices.length - shown.length, 'more notice')}
          </Button>
        )}
      </div>
    </section>
  );
}
