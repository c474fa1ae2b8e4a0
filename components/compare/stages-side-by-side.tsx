import { Meter } from '@/components/runs/meter.tsx';
import { StageMark } from '@/components/runs/stages/stage-mark.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatDuration, formatSize, plural } from '@/components/ui/format.ts';
import { usePages } from '@/components/ui/pager.tsx';
import { seriesColor } from '@/components/ui/palette.ts';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import { alignStages } from '@/engine/model/comparison-stages.ts';
import type { VariantResult } from '@/engine/model/comparison.ts';

const STAGES_PER_PAGE = 50;

export function StagesSideBySide({ variants }: { variants: VariantResult[] }) {
  const longest = Math.max(
    ...variants.flatMap(({ stages }) => stages.map((stage) => stage.durationMs)),
  );
  const { shown, pager } = usePages(alignStages(variants), STAGES_PER_PAGE, 'stages');
  return (
    <Card title="Stage by stage" actions={pager} description="Wall time in the median run" flush>
      <Table label="Time per stage and variant">
        <thead>
          <tr>
            <Th>Stage</Th>
            {variants.map(({ label }) => (
              <Th key={label} style={{ width: `${70 / variants.length}%` }}>
                {label}
              </Th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map(({ name, cells }, row) => {
            const { id } = cells.find(Boolean)!;
            return (
              <tr key={row}>
                <Td className="max-w-52 truncate font-medium" title={name}>
                  <StageMark stage={id} />
                  {name}
                </Td>
                {cells.map((stage, column) => (
                  <Td key={column} className="py-2 whitespace-normal! tabular-nums!">
                    {stage ? (
                      <>
                        {formatDuration(stage.durationMs)}
                        <span className="block text-xs text-muted">
                          {plural(stage.tasks, 'task')}
                          {stage.shuffled && ` · ${formatSize(stage.bytesOut)} shuffled`}
                        </span>
                        <Meter
                          share={stage.durationMs / longest}
                          color={seriesColor(id)}
                          className="mt-1 min-w-20"
                        />
                      </>
                    ) : (
                      <span className="text-muted">–</span>
                    )}
                  </Td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </Table>
    </Card>
  );
}
