import { useMemo } from 'react';
import type { ResultInfo, RunDetail } from '@/engine/model/api/runs.ts';
import type { Chart } from '@/engine/model/job.ts';
import { defaultChart, fits } from './chart-choice.ts';
import { usePoints } from './use-points.ts';

/** The chosen chart if it fits the result, or else the job's, or else one that suits the result. */
export function useChart(run: RunDetail, result: ResultInfo, chosen?: Chart) {
  const stated = [chosen, run.chart].find((chart) => chart && fits(chart, result.columns));
  const points = usePoints(run.id, result, !stated);
  const guessed = useMemo(() => points.data && defaultChart(points.data), [points.data]);
  return { ...points, data: stated ?? guessed };
}
