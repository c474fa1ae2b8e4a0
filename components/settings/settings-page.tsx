'use client';

import { Loaded } from '@/components/api/loaded.tsx';
import { useApi } from '@/components/api/use-api.ts';
import { Card } from '@/components/ui/card.tsx';
import { formatCount, formatDuration, formatSize, plural } from '@/components/ui/format.ts';
import { PageHeader } from '@/components/ui/page-header.tsx';
import type { System } from '@/engine/model/api/system.ts';
import { DiskCard } from './disk-card.tsx';
import { SignOutButton } from './sign-out-button.tsx';
import { SparkCard } from './spark-card.tsx';

function serverFacts({
  version,
  cores,
  running,
  queued,
  trustScripts,
  allowPython,
  signIn,
}: System) {
  return {
    Version: version,
    Cores: formatCount(cores),
    Runs: `${formatCount(running)} running, ${formatCount(queued)} queued`,
    Scripts: trustScripts ? 'Trusted: they run outside the sandbox' : 'Run in a sandbox',
    Python: allowPython ? 'Allowed, with no sandbox' : 'Off; --allow-python turns it on',
    Access: signIn ? 'With a token' : 'From this machine only',
  };
}

function limitFacts({ limits }: System) {
  return {
    'One upload': formatSize(limits.uploadBytes),
    'A gzip or Excel file, unpacked': formatSize(limits.inflatedBytes),
    'Columns in a table': formatCount(limits.columns),
    'One field': formatSize(limits.fieldBytes),
    'A job’s source': formatSize(limits.jobSourceBytes),
    'A run’s time': formatDuration(limits.runSeconds * 1000),
    'A run’s result': formatSize(limits.resultBytes),
    Queue: plural(limits.queueLength, 'run'),
  };
}

function Facts({ facts }: { facts: Record<string, string> }) {
  return (
    <dl className="divide-y">
      {Object.entries(facts).map(([term, value]) => (
        <div key={term} className="flex justify-between gap-4 px-4 py-2">
          <dt className="text-muted">{term}</dt>
          <dd className="text-right">{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function SettingsPage() {
  const system = useApi('getSystem', {}, { refreshInterval: 5000 });
  return (
    <>
      <PageHeader
        title="Settings"
        description="What this server holds, what it allows, and the cluster that it can use."
        actions={system.data?.signIn && <SignOutButton />}
      />
      <div className="flex flex-wrap items-start gap-4">
        {' '}
        <div className="flex min-w-0 grow-100 basis-xl flex-col gap-4">
          <DiskCard />
          <SparkCard />
        </div>
        <div className="flex min-w-0 grow basis-sm flex-col gap-4">
          <Card flush title="Server">
            <Loaded from={system}>{(system) => <Facts facts={serverFacts(system)} />}</Loaded>
          </Card>
          <Card flush title="Limits" description="Set when the server starts">
            <Loaded from={system}>{(system) => <Facts facts={limitFacts(system)} />}</Loaded>
          </Card>
        </div>
      </div>
    </>
  );
}
