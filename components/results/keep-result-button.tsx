import { DatabaseZap } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { api } from '@/components/api/client.ts';
import { refresh } from '@/components/api/use-api.ts';
import { Button } from '@/components/ui/button.tsx';
import { NameDialog } from '@/components/ui/name-dialog.tsx';
import type { RunDetail } from '@/engine/model/api/runs.ts';

/** Makes a result a dataset, and opens a query on it: the next step of an analysis. */
export function KeepResultButton({ run, result }: { run: RunDetail; result: string }) {
  const router = useRouter();
  const [naming, setNaming] = useState(false);
  async function keep(name: string) {
    const { id } = await api('keepResult', { body: { run: run.id, result, name } });
    await refresh('listDatasets');
    router.push(`/jobs/new?dataset=${id}`);
  }
  return (
    <>
      <Button size="sm" variant="ghost" icon={DatabaseZap} onClick={() => setNaming(true)}>
        Use as dataset
      </Button>
      {naming && (
        <NameDialog
          title="Use as dataset"
          description="All rows of the result become a dataset that outlives this run, and a new query opens on it."
          action="Keep and query"
          initial={result === 'result' ? run.name : result}
          onSubmit={keep}
          onClose={() => setNaming(false)}
        />
      )}
    </>
  );
}
