import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.listJobs, ({ workspace }) => workspace.jobs.list());

export const POST = handle(ROUTES.createJob, ({ workspace, body }) => workspace.jobs.create(body));
