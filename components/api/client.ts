import './without-eval.ts';
import { routeUrl, type AnswerOf, type BodyOf, type QueryOf } from '@/engine/model/api/route.ts';
import { ROUTES } from '@/engine/model/api/index.ts';
import { StagelightError, type ErrorReport } from '@/engine/model/errors.ts';

export type RouteName = keyof typeof ROUTES;
export type Answer<Name extends RouteName> = AnswerOf<(typeof ROUTES)[Name]>;
export type Body<Name extends RouteName> = BodyOf<(typeof ROUTES)[Name]>;

export interface Call<Name extends RouteName> {
  id?: string;
  query?: Partial<QueryOf<(typeof ROUTES)[Name]>>;
  body?: Body<Name>;
}

/** The address of a route, for a download link or an event stream. */
export function apiUrl<Name extends RouteName>(name: Name, call?: Call<Name>): string {
  return routeUrl(ROUTES[name], call);
}

/** Calls a route by name. Every failure is a `StagelightError` with a message to show. */
export async function api<Name extends RouteName>(name: Name, call: Call<Name> = {}) {
  const response = await send(name, call);
  return (response.status === 204 ? undefined : await response.json()) as Answer<Name>;
}

/** As `api`, for a route whose answer is a file. */
export async function send<Name extends RouteName>(name: Name, call: Call<Name>) {
  const response = await fetch(apiUrl(name, call), {
    method: ROUTES[name].method,
    ...(call.body && {
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(call.body),
    }),
  }).catch(() => {
    throw unreachable();
  });
  if (!response.ok) throw refusal(response.status, await response.text());
  return response;
}

export function unreachable(): StagelightError {
  return new StagelightError(
    'unavailable',
    'The server cannot be reached. Check that Stagelight is still running, then try again.',
  );
}

/** The error that an answer holds. One that asks for a token also leads to the sign-in page. */
export function refusal(status: number, body: string): StagelightError {
  const { pathname, search } = window.location;
  if (status === 401 && pathname !== '/sign-in') {
    window.location.assign(`/sign-in?next=${encodeURIComponent(pathname + search)}`);
  }
  try {
    return StagelightError.from((JSON.parse(body) as { error: ErrorReport }).error);
  } catch {
    return new StagelightError('internal', `The server answered with status ${status}.`);
  }
}
