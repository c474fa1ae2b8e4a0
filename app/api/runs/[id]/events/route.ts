import { eventStream, lastEventId } from '@/app/api/event-stream.ts';
import { handle } from '@/app/api/handle.ts';
import { ROUTES } from '@/engine/model/api/index.ts';

export const GET = handle(ROUTES.followRun, ({ workspace, id, query, request, signal }) => {
  const after = lastEventId(request) ?? query.after;
  return eventStream(workspace.runs.follow(id, after, signal, query.wait));
});
