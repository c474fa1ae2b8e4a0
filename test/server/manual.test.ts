import { expect, test } from 'vitest';
import { ROUTES } from '../../engine/model/api/index.ts';
import { DEFAULT_LIMITS } from '../../engine/model/limits.ts';
import { parseSize } from '../../engine/model/size.ts';
import { examples, manualPage } from './examples.ts';
import { TestServer } from './test-server.ts';

const PLACEHOLDER = /\b(DATASET|RUN|NOTEBOOK)\b/g;

test("the API page's requests get the answers that it shows", async () => {
  const { url } = await TestServer.start();
  const ids = {};
  const requests = examples('api.md', 'http');
  expect(requests.length).toBeGreaterThan(4);

  for (const { code, output } of requests) {
    const filled = code.replace(PLACEHOLDER, (name) => ids[name]);
    const [, method, path, body] = /^(\w+) (\S+)\n(?:\n(.*))?$/s.exec(filled);
    const text = await (await fetch(url + path, { method, body })).text();
    if (output.startsWith('{')) {
      const [name] = output.match(PLACEHOLDER) ?? [];
      if (name) ids[name] ??= JSON.parse(text).id;
      expect(JSON.parse(text)).toMatchObject(JSON.parse(output.replace(name, ids[name])));
    } else {
      const parts = output.split('…').map((part) => part.replace(/[^\w\s]/g, '\\$&'));
      expect(text.replaceAll('\r', '')).toMatch(new RegExp(parts.join('.*'), 's'));
    }
  }
});

test('the API page lists every route', () => {
  const rows = [...manualPage('api.md').matchAll(/^\| `(\/api\S+)` +\| ([A-Z, ]+?) +\|/gm)];
  const listed = rows.flatMap(([, path, methods]) =>
    methods.split(', ').map((method) => `${method} ${path}`),
  );
  expect(listed.sort()).toEqual(
    Object.values(ROUTES)
      .map(({ method, path }) => `${method} ${path}`)
      .sort(),
  );
});

test('the team page lists every limit with its default', () => {
  const section = /^## Limits\n.*?^## /ms.exec(manualPage('team.md'))[0];
  const listed = [...section.matchAll(/^\| `([a-z-]+)` +\| ([^|]+)\|/gm)].map(([, name, value]) => [
    name.replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
    parseSize(value.replace(',', '')),
  ]);
  expect(Object.fromEntries(listed)).toEqual(DEFAULT_LIMITS);
});
