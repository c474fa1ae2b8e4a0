import { expect, it } from 'vitest';
import { foldEvents } from '../../engine/model/run-state/index.ts';
import { requestOf, runOnSpark, setUpEngines } from './both-engines.ts';
import { askSpark, jobsAfter, newestJobId } from './rest-api.ts';

const { engine, sample } = setUpEngines();

it("reports the stages, tasks, executors and shuffle bytes of Spark's REST API", async () => {
  const input = await sample('sales', 400_000);
  const before = await newestJobId();
  const settings = { partitionSize: 2 ** 20, reducers: 6 };
  const { events } = await runOnSpark(engine, requestOf('sales-by-city', input, { settings }));
  const state = foldEvents(events);

  const ids = new Set((await jobsAfter(before)).flatMap((job) => job.stageIds));
  const attempts = await Promise.all([...ids].map((id) => askSpark(`stages/${id}?details=true`)));
  const theirs = attempts
    .flat()
    .filter(({ status }) => status === 'COMPLETE')
    .sort((a, b) => a.stageId - b.stageId);
  const ours = [...state.stages.values()];
  expect(ours.map(({ status, finished, totals }) => [status, finished, totals.rowsIn])).toEqual(
    theirs.map((stage) => [
      'finished',
      stage.numCompleteTasks,
      stage.inputRecords + stage.shuffleReadRecords,
    ]),
  );
  expect(ours[0]).toMatchObject({
    role: 'map',
    totals: { rowsIn: 400_000, bytesOut: theirs[0].shuffleWriteBytes },
  });
  expect(ours[1]).toMatchObject({ role: 'reduce', inputs: [{ stage: 0, via: 'shuffle' }] });
  ours.forEach(({ startedAt, endedAt }, i) => {
    const [from, to] = [theirs[i].submissionTime, theirs[i].completionTime].map((time) =>
      Date.parse(time.replace('GMT', 'Z')),
    );
    expect(Math.abs(endedAt - startedAt - (to - from))).toBeLessThanOrEqual(2);
  });

  const perExecutor = {};
  for (const [id, { succeededTasks }] of theirs.flatMap((stage) =>
    Object.entries(stage.executorSummary),
  )) {
    perExecutor[`executor-${id}`] = (perExecutor[`executor-${id}`] ?? 0) + succeededTasks;
  }
  expect(
    Object.fromEntries([...state.executors].map(([id, { finished }]) => [id, finished])),
  ).toEqual(perExecutor);
  expect(Object.values(perExecutor).filter((tasks) => tasks > 0)).toHaveLength(2);
});
