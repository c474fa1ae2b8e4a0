import { Pause, Play } from 'lucide-react';
import { Button } from '@/components/ui/button.tsx';
import { Select } from '@/components/ui/fields.tsx';
import { formatDuration } from '@/components/ui/format.ts';
import { DEFAULT_REPLAY_MS, type ReplayControls } from '../use-replay.ts';
import { Slider } from './slider.tsx';

const STEPS = 500;
const SLOW_REPLAY_MS = 20_000;

/** Two cells of the timeline's grid: the button under the names, the scrubber under the plot. */
export function ReplayBar({ replay }: { replay: ReplayControls }) {
  const { time, end, playing, toggle, seek } = replay;
  return (
    <>
      <Button size="sm" icon={playing ? Pause : Play} onClick={toggle}>
        {playing ? 'Pause' : time < end ? 'Resume' : 'Replay'}
      </Button>
      <Slider
        aria-label="Replay position"
        aria-valuetext={`${formatDuration(time)} of ${formatDuration(end)}`}
        max={STEPS}
        value={Math.round((time / end) * STEPS)}
        onChange={(event) => seek((event.target.valueAsNumber / STEPS) * end)}
        className="w-full"
      />
    </>
  );
}

export function ReplaySpeed({
  replay: { lengthMs, setLengthMs, end },
}: {
  replay: ReplayControls;
}) {
  return (
    <Select
      compact
      aria-label="Replay speed"
      value={lengthMs}
      onChange={(event) => setLengthMs(Number(event.target.value))}
    >
      {[DEFAULT_REPLAY_MS, SLOW_REPLAY_MS].map((ms) => (
        <option key={ms} value={ms}>
          Replay in {ms / 1000} s
        </option>
      ))}
      <option value={end}>Replay in real time</option>
    </Select>
  );
}
