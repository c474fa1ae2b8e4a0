import clsx from 'clsx';
import { useEffect, useMemo, useRef, type CSSProperties } from 'react';
import { Card } from '@/components/ui/card.tsx';
import { formatCompact, formatDuration, formatSize } from '@/components/ui/format.ts';
import { seriesColor } from '@/components/ui/palette.ts';
import {
  countedStages,
  durationOf,
  type RunState,
  type StageState,
} from '@/engine/model/run-state/index.ts';
import { layOutStages, type NodeShape } from './graph-layout.ts';
import { StageMark } from './stage-mark.tsx';
import { StageProgress } from './stage-progress.tsx';

/** Keyed by text, so that the layout is done again only when the plan changes, not at each event. */
function useLayout(shapes: NodeShape[]) {
  const key = JSON.stringify(shapes);
  return useMemo(() => layOutStages(JSON.parse(key) as NodeShape[]), [key]);
}

/** Laying out more would hold up the page, and nobody could follow them. */
const MOST_OF_A_JOB = 40;

/** All of a run's stages, or with `job` that one's own, after those whose output it reused. */
export function StageGraph({ state, job }: { state: RunState; job?: number }) {
  const skipped = new Set(job === undefined ? [] : state.jobs[job]?.skipped);
  const all = countedStages(state).filter(
    (stage) => job === undefined || stage.job === job || skipped.has(stage.id),
  );
  const stages = job === undefined ? all : all.slice(-MOST_OF_A_JOB);
  const drawn = new Set(stages.map(({ id }) => id));
  const graph = useLayout(
    stages.map((stage) => ({
      id: stage.id,
      lines: stage.operators.length,
      inputs: drawnInputs(stage, job !== undefined).filter((input) => drawn.has(input)),
    })),
  );
  const { width, height } = graph;

  const frame = useRef<HTMLDivElement>(null);
  const active = graph.boxes.get(stages.find(({ status }) => status === 'running')?.id ?? -1);
  const activeBottom = active && active.top + active.height;
  useEffect(() => {
    if (activeBottom) frame.current!.scrollTop = activeBottom - frame.current!.clientHeight + 48;
  }, [activeBottom]);

  return (
    <Card
      title="Stage graph"
      description={
        job !== undefined &&
        `Job ${job}${all.length > stages.length ? `: its last ${stages.length} stages` : ''}`
      }
      flush
    >
      <div
        ref={frame}
        role="group"
        aria-label="Stages and the rows between them"
        tabIndex={0}
        className="max-h-140 overflow-auto p-4 -outline-offset-2 max-sm:px-2"
      >
        <div className="relative mx-auto" style={{ width, height }}>
          <svg width={width} height={height} className="absolute overflow-visible" aria-hidden>
            <marker
              id="stage-arrow"
              refX={4}
              refY={4}
              markerWidth={8}
              markerHeight={6}
              markerUnits="userSpaceOnUse"
            >
              <path d="M0,0h8l-4,5z" className="fill-muted" />
            </marker>
            {graph.edges.map(({ from, to, path }) => (
              <path
                key={`${from}-${to}`}
                d={path}
                markerEnd="url(#stage-arrow)"
                strokeDasharray={isBroadcast(state, from, to) ? '3 3' : undefined}
                className="fill-none stroke-muted/60"
              />
            ))}
          </svg>
          {stages.map((stage) => (
            <StageNode
              key={stage.id}
              stage={stage}
              now={state.time}
              isSkipped={skipped.has(stage.id)}
              box={graph.boxes.get(stage.id)}
            />
          ))}
          {graph.edges.map(({ from, to, x, y }) => (
            <span
              key={`${from}-${to}`}
              className="absolute -translate-1/2 bg-surface px-1 text-[11px] leading-4 whitespace-nowrap text-muted tabular-nums"
              style={{ left: x, top: y }}
            >
              {flowText(state, from, to)}
            </span>
          ))}
        </div>
      </div>
    </Card>
  );
}

/** Passes over the same cached rows are drawn as the chain that they are, not as a fan. */
function drawnInputs({ follows, inputs }: StageState, inOneJob: boolean): number[] {
  return follows === undefined || inOneJob ? inputs.map((input) => input.stage) : [follows];
}

function isBroadcast(state: RunState, from: number, to: number): boolean {
  const { inputs } = state.stages.get(to)!;
  return !inputs.some(({ stage, via }) => stage === from && via === 'shuffle');
}

function flowText(state: RunState, from: number, to: number): string {
  const { totals, finished } = state.stages.get(from)!;
  const input = state.stages.get(to)!.inputs.find(({ stage }) => stage === from);
  if (finished === 0) return input?.via ?? '';
  if (!input) return `${formatSize(totals.bytesOut)} for the next pass`;
  const rows = `${formatCompact(totals.rowsOut)} ${totals.rowsOut === 1 ? 'row' : 'rows'}`;
  return `${rows} · ${formatSize(totals.bytesOut)}`;
}

function StageNode({
  stage,
  now,
  isSkipped,
  box,
}: {
  stage: StageState;
  now: number;
  isSkipped: boolean;
  box?: CSSProperties;
}) {
  const { id, name, status, operators } = stage;
  return (
    <div
      className={clsx(
        'absolute flex flex-col justify-between rounded-md border px-2.5 py-1.5 text-xs',
        status === 'pending' || isSkipped
          ? 'border-dashed border-line-strong bg-surface'
          : 'bg-canvas',
      )}
      style={{ ...box, borderColor: status === 'running' ? seriesColor(id) : undefined }}
    >
      <div className="flex items-center">
        <StageMark stage={id} />
        <span className="mr-auto truncate font-semibold" title={name}>
          {name}
        </span>
        {status !== 'pending' && (
          <span className="pl-2 whitespace-nowrap tabular-nums">
            {isSkipped ? 'skipped' : formatDuration(durationOf(stage, now))}
          </span>
        )}
      </div>
      <ol className="text-muted">
        {operators.map((operator, i) => (
          <li key={i} className="truncate" title={operator}>
            {operator}
          </li>
        ))}
      </ol>
      <StageProgress stage={stage} />
    </div>
  );
}
