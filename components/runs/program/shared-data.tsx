import { Badge } from '@/components/ui/badge.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatCount, formatSize } from '@/components/ui/format.ts';
import { usePages } from '@/components/ui/pager.tsx';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import type { RunState } from '@/engine/model/run-state/index.ts';

const PAGE_SIZE = 8;

/** What lasts from one of a program's jobs to the next. */
export function SharedData({ state }: { state: RunState }) {
  if (state.persisted.size + state.accumulators.size === 0) return null;
  return (
    <div className="flex flex-wrap items-start gap-4">
      {state.persisted.size > 0 && <Persisted state={state} />}
      {state.accumulators.size > 0 && <Accumulators state={state} />}
    </div>
  );
}

function Persisted({ state }: { state: RunState }) {
  const all = [...state.persisted.values()].sort((a, b) => Math.sign(b.kept) - Math.sign(a.kept));
  const { shown, pager } = usePages(all, PAGE_SIZE, 'persisted data');
  return (
    <Card title="Persisted" actions={pager} className="grow-2 basis-120" flush>
      <Table label="Persisted data">
        <thead>
          <tr>
            <Th>RDD or DataFrame</Th>
            {['Partitions', 'Records', 'In memory', 'On disk'].map((title) => (
              <Th key={title} numeric>
                {title}
              </Th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map(({ id, name, kept, partitions, rows, memoryBytes, diskBytes }) => (
            <tr key={id}>
              <Td className="font-medium">
                {name} {kept === 0 && <Badge>unpersisted</Badge>}
              </Td>
              <Td numeric>
                {formatCount(kept)} of {formatCount(partitions)}
              </Td>
              <Td numeric>{formatCount(rows)}</Td>
              <Td numeric>{formatSize(memoryBytes)}</Td>
              <Td numeric>{formatSize(diskBytes)}</Td>
            </tr>
          ))}
        </tbody>
      </Table>
    </Card>
  );
}

function Accumulators({ state }: { state: RunState }) {
  const { shown, pager } = usePages([...state.accumulators.values()], PAGE_SIZE, 'accumulators');
  return (
    <Card title="Accumulators" actions={pager} className="grow basis-72" flush>
      <dl className="divide-y">
        {shown.map(({ id, name, value }) => (
          <div key={id} className="flex justify-between gap-4 px-4 py-2 wrap-anywhere">
            <dt>{name}</dt>
            <dd className="font-mono text-xs/5 font-medium">{value}</dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}
