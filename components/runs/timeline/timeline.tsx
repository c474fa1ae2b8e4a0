import { Maximize2, ZoomIn, ZoomOut } from 'lucide-react';
import { useMemo, useState } from 'react';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatDuration } from '@/components/ui/format.ts';
import type { RunState } from '@/engine/model/run-state/index.ts';
import type { ReplayControls } from '../use-replay.ts';
import { layOutLanes, STAGE_STRIP } from './lanes.ts';
import { ReplayBar, ReplaySpeed } from './replay-bar.tsx';
import { Slider } from './slider.tsx';
import { windowAt, zoomed, type TimeWindow } from './time-window.ts';
import { TimelinePlot } from './timeline-plot.tsx';

interface TimelineProps {
  /** The moment shown, and all that is known of the run; they differ during a replay. */
  state: RunState;
  whole: RunState;
  replay?: ReplayControls;
}

export function Timeline({ state, whole, replay }: TimelineProps) {
  const { lanes, height } = useMemo(() => layOutLanes(whole), [whole]);
  const [zoom, setZoom] = useState<TimeWindow>();
  const end = Math.max(1, whole.time);
  const view = useMemo(() => zoom ?? { from: 0, to: end }, [zoom, end]);
  const length = view.to - view.from;
  const setView = (next: TimeWindow) =>
    setZoom(next.to - next.from < end * 0.999 ? next : undefined);
  const zoomBy = (factor: number) => setView(zoomed(view, factor, view.from + length / 2, end));

  return (
    <Card
      title="Timeline"
      description={
        zoom ? `${formatDuration(length)} of ${formatDuration(end)}` : 'Drag across it to zoom in'
      }
      actions={
        <>
          {zoom && (
            <Slider
              aria-label="Move along the timeline"
              aria-valuetext={`From ${formatDuration(view.from)}`}
              max={end - length}
              step="any"
              value={view.from}
              onChange={(event) => setView(windowAt(event.target.valueAsNumber, length, end))}
              className="w-28"
            />
          )}
          <span className="flex">
            <Button
              variant="ghost"
              size="sm"
              icon={ZoomIn}
              aria-label="Zoom in"
              onClick={() => zoomBy(0.5)}
            />
            <Button
              variant="ghost"
              size="sm"
              icon={ZoomOut}
              aria-label="Zoom out"
              onClick={() => zoomBy(2)}
            />
            <Button
              variant="ghost"
              size="sm"
              icon={Maximize2}
              aria-label="Show the whole run"
              onClick={() => setZoom(undefined)}
            />
          </span>
          {replay && <ReplaySpeed replay={replay} />}
        </>
      }
    >
      <div className="-my-2 grid grid-cols-[5rem_minmax(0,1fr)] gap-x-3">
        <ul aria-label="Lanes" className="text-xs text-muted" style={{ paddingTop: STAGE_STRIP }}>
          {lanes.map(({ executor: { id }, height }) => (
            <li key={id} className="truncate" style={{ lineHeight: `${height}px` }} title={id}>
              {id}
            </li>
          ))}
        </ul>
        <TimelinePlot {...{ state, lanes, height, view, end, setView }} />
        {replay && <ReplayBar replay={replay} />}
      </div>
    </Card>
  );
}
