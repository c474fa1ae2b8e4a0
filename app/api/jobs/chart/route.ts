import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const POST = handle(ROUTES.writeChart, ({ workspace, body }) => ({
  source: workspace.jobs.withChart(body.source, body.chart),
}));
