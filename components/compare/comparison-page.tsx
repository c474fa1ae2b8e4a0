'use client';

import { CircleStop, Download, Ellipsis, RotateCw, Trash2 } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { api, apiUrl } from '@/components/api/client.ts';
import { useApi } from '@/components/api/use-api.ts';
import { DeleteDialog } from '@/components/history/delete-dialog.tsx';
import { ReportButton } from '@/components/report/report-button.tsx';
import { EntryFacts } from '@/components/runs/entry-facts.tsx';
import { NotLoaded } from '@/components/runs/not-loaded.tsx';
import { RunSource } from '@/components/runs/run-source.tsx';
import { untilEnded } from '@/components/runs/until-ended.ts';
import { useOpen } from '@/components/runs/use-open.ts';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { Callout } from '@/components/ui/callout.tsx';
import { Menu, MenuItem } from '@/components/ui/menu.tsx';
import { PageHeader } from '@/components/ui/page-header.tsx';
import { StatusBadge } from '@/components/ui/status-badge.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import type { ComparisonDetail } from '@/engine/model/api/comparisons.ts';
import { hasEnded } from '@/engine/model/run-state/index.ts';
import { ComparisonProgress } from './comparison-progress.tsx';
import { ComparisonResult } from './comparison-result.tsx';
import { NextSteps } from './next-steps.tsx';

const POLLING = untilEnded(400);

export function ComparisonPage({ id }: { id: string }) {
  const answer = useApi('getComparison', { id }, POLLING);
  const { data: entry, error } = answer;
  if (!entry || error?.code === 'not-found') return <NotLoaded noun="comparison" from={answer} />;

  const { status, result } = entry;
  return (
    <>
      <PageHeader
        parent={{ label: 'Comparisons', href: '/history?show=comparisons' }}
        title={entry.name}
        badges={
          <span role="status" aria-label="Status" className="flex">
            <StatusBadge status={status} />
          </span>
        }
        description={<EntryFacts entry={entry} />}
        actions={<Actions entry={entry} />}
      />
      {error && !hasEnded(status) && (
        <Callout tone="warning" title="The connection to the server was lost">
          This is the comparison as it last stood. The page keeps trying.
        </Callout>
      )}
      {status === 'failed' && (
        <Callout tone="danger" title="The comparison failed">
          {entry.error?.message}
        </Callout>
      )}
      {(status === 'cancelled' || status === 'interrupted') && (
        <Callout>
          This comparison was {status} before it had a result. Run it again to get one.
        </Callout>
      )}
      {!hasEnded(status) && <ComparisonProgress entry={entry} />}
      {result && (
        <ComparisonResult comparison={result}>
          {entry.experiment && <NextSteps entry={entry} experiment={entry.experiment} />}
        </ComparisonResult>
      )}
      {!entry.runs && <RunSource run={entry} />}
    </>
  );
}

function Actions({ entry }: { entry: ComparisonDetail }) {
  const { id, status, result, runs } = entry;
  const router = useRouter();
  const [deleting, setDeleting] = useState(false);
  const cancel = useAction(() => api('cancelComparison', { id }));
  const again = useOpen('compare', () => api('repeatComparison', { id }));
  if (!hasEnded(status)) {
    return (
      <Button variant="danger" icon={CircleStop} busy={cancel.busy} onClick={() => cancel.run()}>
        Cancel
      </Button>
    );
  }
  return (
    <>
      {result && (
        <ButtonLink icon={Download} download href={apiUrl('downloadComparison', { id })}>
          Download CSV
        </ButtonLink>
      )}
      {result && <ReportButton path={`/compare/${id}`} />}
      {!runs && (
        <Button icon={RotateCw} busy={again.busy} onClick={() => again.run()}>
          Run again
        </Button>
      )}
      <Menu trigger={<Button icon={Ellipsis} aria-label="More actions" />}>
        <MenuItem icon={Trash2} danger onSelect={() => setDeleting(true)}>
          Delete
        </MenuItem>
      </Menu>
      {deleting && (
        <DeleteDialog
          kind="comparison"
          entries={[entry]}
          onClose={() => setDeleting(false)}
          onDeleted={() => router.replace('/history?show=comparisons')}
        />
      )}
    </>
  );
}
