import * as z from 'zod';

/** One route of the HTTP API. Handlers, the web app and the OpenAPI document all follow from it. */
export interface Route {
  method: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  /** `:name` stands for a path parameter. */
  path: string;
  summary: string;
  query?: z.ZodObject;
  /** A JSON body. */
  body?: z.ZodType;
  /** The body is a file's bytes or a form of files, streamed. */
  upload?: true | 'form';
  /** The status of success; 200 if unstated, and 204 where there is no answer. */
  status?: 201 | 202;
  /** A JSON answer. */
  answer?: z.ZodType;
  /** The content types of an answer that is a stream or a file. */
  streams?: readonly string[];
}

export type ParamsOf<R extends Route> = R['path'] extends `${string}:id${string}`
  ? { id: string }
  : Record<string, never>;
/** A route's query as its handler gets it, defaults filled in. */
export type QueryOf<R extends Route> = R['query'] extends z.ZodType
  ? z.output<R['query']>
  : Record<string, never>;
/** A route's body as a client sends it. */
export type BodyOf<R extends Route> = R['body'] extends z.ZodType ? z.input<R['body']> : undefined;
export type AnswerOf<R extends Route> = R['answer'] extends z.ZodType
  ? z.output<R['answer']>
  : undefined;

/** A query parameter that holds JSON. */
export function jsonParameter<Schema extends z.ZodType>(schema: Schema) {
  return z.preprocess((text, context) => {
    try {
      return JSON.parse(String(text)) as unknown;
    } catch {
      context.addIssue({ code: 'custom', message: 'must be JSON' });
      return z.NEVER;
    }
  }, schema);
}

/** The address of a route, such as `routeUrl(ROUTES.getRows, { id, query: { offset: 100 } })`. */
export function routeUrl<R extends Route>(
  route: R,
  { id = '', query = {} }: { id?: string; query?: Partial<QueryOf<R>> } = {},
): string {
  const search = new URLSearchParams();
  for (const [key, value] of Object.entries<unknown>(query)) {
    if (value === undefined) continue;
    search.set(key, typeof value === 'string' ? value : JSON.stringify(value));
  }
  const path = route.path.replace(':id', () => encodeURIComponent(id));
  return search.size > 0 ? `${path}?${search.toString()}` : path;
}
