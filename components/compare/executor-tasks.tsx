import { Meter } from '@/components/runs/meter.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatCount, formatDuration } from '@/components/ui/format.ts';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import type { VariantResult } from '@/engine/model/comparison.ts';

export function ExecutorTasks({ variants }: { variants: VariantResult[] }) {
  const most = Math.max(
    ...variants.flatMap(({ executors }) => executors.map(({ tasks }) => tasks)),
  );
  return (
    <Card title="Tasks per executor" description="In the median run" flush>
      <Table label="Tasks per variant and executor">
        <thead>
          <tr>
            <Th>Variant</Th>
            <Th>Executor</Th>
            <Th className="w-full">Tasks</Th>
            <Th numeric>Busy</Th>
          </tr>
        </thead>
        {variants.map(({ label, executors }) => (
          <tbody key={label} className="[&_td]:h-7 [&_tr+tr]:border-t-0!">
            {executors.map(({ id, tasks, busyMs }, i) => (
              <tr key={id}>
                <Td className="font-medium">
                  <span className={i > 0 ? 'sr-only' : ''}>{label}</span>
                </Td>
                <Td className="text-muted">{id}</Td>
                <Td numeric>
                  <span className="flex items-center gap-3">
                    <Meter share={tasks / most} className="min-w-8 flex-1" />
                    <span className="min-w-10">{formatCount(tasks)}</span>
                  </span>
                </Td>
                <Td numeric>{formatDuration(busyMs)}</Td>
              </tr>
            ))}
          </tbody>
        ))}
      </Table>
    </Card>
  );
}
