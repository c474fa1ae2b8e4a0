import { Download } from 'lucide-react';
import { useState } from 'react';
import { apiUrl } from '@/components/api/client.ts';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { Callout } from '@/components/ui/callout.tsx';
import { plural } from '@/components/ui/format.ts';
import type { DatasetDetail } from '@/engine/model/api/datasets.ts';
import type { ChangeRead } from './read-settings.tsx';

const SHOWN_AT_FIRST = 4;

/** Why a dataset cannot be read, and what else its reader should know; each with its remedy. */
export function DatasetNotices({
  dataset,
  onChange,
}: {
  dataset: DatasetDetail;
  onChange: ChangeRead;
}) {
  const { id, error, notices, reading } = dataset;
  const [all, setAll] = useState(false);
  const shown = all ? notices : notices.slice(0, SHOWN_AT_FIRST);
  const badRows = reading?.badRows ?? 0;
  if (!error && notices.length === 0 && badRows === 0) return null;

  const skip = error?.message.includes('bad-rows=skip') && (
    <Button size="sm" onClick={() => onChange({ 'bad-rows': 'skip' })}>
      Skip bad rows
    </Button>
  );
  return (
    <section aria-label="Notices" className="flex flex-col gap-2">
      {error && (
        <Callout tone="danger" title="This dataset cannot be read" action={skip}>
          {error.message}
        </Callout>
      )}
      {shown.map(({ message, remedy }, index) => (
        <Callout
          key={index}
          tone="warning"
          action={
            remedy && (
              <Button size="sm" onClick={() => onChange(remedy.read)}>
                {remedy.label}
              </Button>
            )
          }
        >
          {message}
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
