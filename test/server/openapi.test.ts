import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openApiDocument } from '../../engine/model/api/document.ts';
import { ROUTES } from '../../engine/model/api/index.ts';
import { packagePath } from '../../engine/package-path.ts';
import { filesIn, routeFile } from './test-server.ts';

const document = JSON.parse(JSON.stringify(openApiDocument('1.0.0')));

test('the route files and the route table name the same handlers', () => {
  const handlers = filesIn(packagePath('app', 'api')).flatMap((file) => {
    const source = readFileSync(packagePath('app', 'api', file), 'utf8');
    const found = [...source.matchAll(/export const (\w+) = handle\(\s*ROUTES\.(\w+)/g)];
    return found.map(([, method, name]) => `${method} app/api/${file} ${name}`);
  });
  const table = Object.entries(ROUTES).map(
    ([name, { method, path }]) => `${method} ${routeFile(path)} ${name}`,
  );
  expect(handlers.sort()).toEqual(table.sort());
});

test('every reference in the document resolves', () => {
  const references = [...JSON.stringify(document).matchAll(/"\$ref":"#\/([^"]*)"/g)];
  expect(references.length).toBeGreaterThan(50);
  for (const [, path] of references) expect(document).toHaveProperty(path.split('/'));
});

test('an operation has its body, parameters and answers', () => {
  const { requestBody, responses } = document.paths['/api/runs'].post;
  expect(requestBody.content['application/json'].schema.properties.workers).toMatchObject({
    type: 'integer',
    minimum: 1,
  });
  expect(Object.keys(responses)).toEqual(['202', 'default']);
  expect(document.paths['/api/runs/{id}/histogram'].get.parameters).toMatchObject([
    { name: 'id', in: 'path' },
    { name: 'result', required: false },
    { name: 'column', required: true },
    { name: 'bins', schema: { default: 30 } },
  ]);
});
