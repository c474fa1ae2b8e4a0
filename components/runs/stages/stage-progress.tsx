import { formatCount } from '@/components/ui/format.ts';
import { seriesColor } from '@/components/ui/palette.ts';
import { Progress } from '@/components/ui/progress.tsx';
import { finishedTasks, stageProgress, type StageState } from '@/engine/model/run-state/index.ts';

export function StageProgress({ stage }: { stage: StageState }) {
  return (
    <div className="flex items-center gap-2 text-xs text-muted tabular-nums">
      <Progress
        label={`${stage.name} progress`}
        value={stageProgress(stage)}
        color={seriesColor(stage.id)}
        className="min-w-10 flex-1"
      />
      {stage.tasks === undefined
        ? 'waiting'
        : `${formatCount(finishedTasks(stage))} / ${formatCount(stage.tasks)}`}
    </div>
  );
}
