import { Server } from 'lucide-react';
import { Loaded } from '@/components/api/loaded.tsx';
import { useApi } from '@/components/api/use-api.ts';
import { ClusterButtons } from '@/components/datasets/cluster-buttons.tsx';
import { Badge } from '@/components/ui/badge.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatCount, formatSize } from '@/components/ui/format.ts';
import { Message } from '@/components/ui/message.tsx';
import { EmptyState } from '@/components/ui/states.tsx';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import type { SparkExecutor, SparkStatus } from '@/engine/model/spark.ts';

const STATES = {
  'not-configured': { label: 'Not set up', tone: 'neutral' },
  unreachable: { label: 'Unreachable', tone: 'danger' },
  connected: { label: 'Connected', tone: 'success' },
} as const;

export function SparkCard() {
  const spark = useApi('getSpark', {}, { refreshInterval: 5000 });
  const state = spark.data && STATES[spark.data.state];
  const badge = state && (
    <Badge dot tone={state.tone}>
      {state.label}
    </Badge>
  );
  return (
    <Card flush title="Spark" description={badge} actions={<ClusterButtons size="sm" />}>
      <Loaded from={spark}>{(status) => <Cluster status={status} />}</Loaded>
    </Card>
  );
}

function Cluster({ status }: { status: SparkStatus }) {
  if (status.state !== 'connected') {
    const title =
      status.state === 'unreachable' ? `No answer from ${status.url}` : 'No cluster yet';
    return (
      <EmptyState icon={Server} title={title}>
        {status.message}
      </EmptyState>
    );
  }
  const { version, url, message, executors, roots } = status;
  return (
    <>
      <div className="px-4 py-3 wrap-anywhere">
        <p>
          Spark {version} at <code className="font-mono text-xs">{url}</code>
        </p>
        <p className="text-xs text-muted">
          {roots.length > 0
            ? `Cluster data can be registered under ${roots.join(', ')}.`
            : 'Whoever runs this server can allow folders on the cluster, so that their data can be registered.'}{' '}
          <Message>{message}</Message>
        </p>
      </div>
      {executors.length > 0 && <Executors executors={executors} />}
    </>
  );
}

function Executors({ executors }: { executors: SparkExecutor[] }) {
  return (
    <Table label="Executors">
      <thead className="border-t">
        <tr>
          <Th>Executor</Th>
          <Th>Host</Th>
          <Th numeric>Cores</Th>
          <Th numeric>Memory</Th>
          <Th numeric>Running tasks</Th>
          <Th numeric>Finished tasks</Th>
        </tr>
      </thead>
      <tbody>
        {executors.map(({ id, host, cores, memoryBytes, activeTasks, finishedTasks }) => (
          <tr key={id}>
            <Td className="font-medium">{id}</Td>
            <Td>{host}</Td>
            <Td numeric>{cores}</Td>
            <Td numeric>{formatSize(memoryBytes)}</Td>
            <Td numeric>{formatCount(activeTasks)}</Td>
            <Td numeric>{formatCount(finishedTasks)}</Td>
          </tr>
        ))}
      </tbody>
    </Table>
  );
}
