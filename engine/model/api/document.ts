import * as z from 'zod';
import { errorAnswerSchema } from './common.ts';
import type { Route } from './route.ts';
import { ROUTE_GROUPS, ROUTES } from './index.ts';

type Schema = z.core.JSONSchema.JSONSchema;
type Side = 'input' | 'output';

const COMPONENTS = '#/components/schemas/';
const BYTES = { schema: { type: 'string', format: 'binary' } };

/** Turns zod schemas into JSON Schema, and gathers the named ones that they refer to. */
class Converter {
  readonly named: Record<string, unknown> = {};

  convert(schema: z.ZodType, io: Side): Schema {
    const text = JSON.stringify(z.toJSONSchema(schema, { io, override: loosen }))
      .replaceAll('#/$defs/', COMPONENTS)
      // Zod numbers the schemas that it has to name. Ours has one: any JSON value.
      .replaceAll(/__schema\d+/g, 'Json');
    const { $schema, $defs, ...converted } = JSON.parse(text) as Schema;
    Object.assign(this.named, $defs);
    return converted;
  }

  json(schema: z.ZodType, io: Side) {
    return { 'application/json': { schema: this.convert(schema, io) } };
  }
}

/** Answers may gain properties, and an integer's own bounds say nothing. */
function loosen({ jsonSchema, zodSchema }: { jsonSchema: Schema; zodSchema: unknown }): void {
  if (zodSchema instanceof z.ZodObject && !zodSchema.def.catchall) {
    delete jsonSchema.additionalProperties;
  }
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
  if (jsonSchema.format === 'date-time') delete jsonSchema.pattern;
  delete jsonSchema.id;
}

function parametersOf({ path, query }: Route, converter: Converter) {
  const inPath = { name: 'id', in: 'path', required: true, schema: { type: 'string' } };
  const inQuery = Object.entries<z.ZodType>(query?.shape ?? {}).map(([name, parameter]) => {
    const { description, ...schema } = converter.convert(parameter, 'output');
    const spelling =
      schema.type === 'array' ? { content: { 'application/json': { schema } } } : { schema };
    const required = !parameter.safeParse(undefined).success;
    return { name, in: 'query', description, required, ...spelling };
  });
  return [...(path.includes(':id') ? [inPath] : []), ...inQuery];
}

function operationOf(route: Route, converter: Converter) {
  const { summary, body, upload, answer, streams } = route;
  const sent = upload
    ? { [upload === 'form' ? 'multipart/form-data' : 'application/octet-stream']: BYTES }
    : body && converter.json(body, 'input');
  const content = answer
    ? converter.json(answer, 'output')
    : streams && Object.fromEntries(streams.map((type) => [type, BYTES]));
  return {
    summary,
    parameters: parametersOf(route, converter),
    requestBody: sent && { required: true, content: sent },
    responses: {
      [route.status ?? (content ? 200 : 204)]: { description: 'Success', content },
      default: { description: 'An error', content: converter.json(errorAnswerSchema, 'output') },
    },
    security: route === ROUTES.signIn ? [] : undefined,
  };
}

/** The OpenAPI 3.1 description of the route table. */
export function openApiDocument(version: string): object {
  const converter = new Converter();
  const paths: Record<string, Record<string, unknown>> = {};
  for (const [tag, routes] of Object.entries(ROUTE_GROUPS)) {
    for (const [operationId, route] of Object.entries<Route>(routes)) {
      const operation = { operationId, tags: [tag], ...operationOf(route, converter) };
      (paths[route.path.replace(':id', '{id}')] ??= {})[route.method.toLowerCase()] = operation;
    }
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Stagelight', version },
    // The token is needed only where the server was started with one.
    security: [{ token: [] }, {}],
    paths,
    components: {
      schemas: converter.named,
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}
