import type { z } from 'zod';
import { HTTP_STATUS } from '@/engine/model/api/common.ts';
import type { AnswerOf, QueryOf, Route } from '@/engine/model/api/route.ts';
import { reportError, StagelightError } from '@/engine/model/errors.ts';
import type { Services } from '@/server/services.ts';
import { readJson, validate } from './requests.ts';

interface Call<R extends Route> extends Pick<Services, 'workspace' | 'access'> {
  /** The `:id` in the route's path. */
  id: string;
  query: QueryOf<R>;
  body: R['body'] extends z.ZodType ? z.output<R['body']> : undefined;
  request: Request;
  /** Aborts if the client goes away. */
  signal: AbortSignal;
}

type Answer<R extends Route> = R['answer'] extends z.ZodType ? AnswerOf<R> : Response | void;

/** Room for a job's source with every character escaped, and for what is sent with it. */
const jsonLimit = (jobSourceBytes: number) => 6 * jobSourceBytes + 2 ** 20;

function services(): Services {
  if (globalThis.stagelight) return globalThis.stagelight;
  throw new StagelightError('unavailable', 'Start the app with `stagelight serve`, not with Next.');
}

/** Makes a route's handler: validates the request, calls `answer`, and spells out what it gives. */
export function handle<R extends Route>(
  route: R,
  answer: (call: Call<R>) => Answer<R> | Promise<Answer<R>>,
) {
  return async (request: Request, context: { params: Promise<{ id?: string }> }) => {
    const { signal } = request;
    try {
      const { workspace, access } = services();
      const search = Object.fromEntries(new URL(request.url).searchParams);
      const query = route.query && validate(route.query, search);
      const limit = jsonLimit(workspace.limits.jobSourceBytes);
      const body = route.body && validate(route.body, await readJson(request, limit));
      const id = (await context.params)?.id;
      // The schemas that gave `query` and `body` are the ones that Call<R> takes their types from.
      const value = await answer({
        workspace,
        access,
        id,
        query,
        body,
        request,
        signal,
      } as Call<R>);

      if (value instanceof Response) return value;
      if (!route.answer) return new Response(null, { status: 204 });
      return Response.json(value, { status: route.status });
    } catch (thrown) {
      const error = reportError(thrown);
      if (error.code === 'internal' && !signal.aborted) console.error(thrown);
      return Response.json({ error }, { status: HTTP_STATUS[error.code] });
    }
  };
}
