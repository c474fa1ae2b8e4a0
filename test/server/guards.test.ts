import { beforeAll, describe, expect, test } from 'vitest';
import { routeUrl } from '../../engine/model/api/route.ts';
import { ROUTES } from '../../engine/model/api/index.ts';
import { checkToken } from '../../server/access.ts';
import { TestServer } from './test-server.ts';

const TOKEN = 'a-long-test-token';

let open, locked;
beforeAll(async () => {
  const allowHosts = ['stagelight.example'];
  [open, locked] = await Promise.all([
    TestServer.start(),
    TestServer.start({ token: TOKEN, allowHosts }),
  ]);
});

const statusOf = async (server, path, headers) => (await server.ask(path, { headers })).status;

describe('other sites', () => {
  test.each([
    { host: 'other.example' },
    { host: 'localhost.other.example' },
    { host: '127.0.0.1.other.example' },
    { host: 'other.example@localhost' },
    { origin: 'http://other.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'image' },
  ])('are refused: %j', async (headers) => {
    for (const path of ['/', '/api/health']) expect(await statusOf(open, path, headers)).toBe(403);
  });

  test.each([
    { host: 'localhost:8080', origin: 'http://localhost:8080' },
    { host: '[::1]:3000' },
    { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' },
  ])('do not include a forwarded port or a followed link: %j', async (headers) => {
    expect(await statusOf(open, '/', headers)).toBe(200);
  });

  test('are refused even with the token, but an allowed name is not', async () => {
    const ask = (headers) =>
      statusOf(locked, '/api/health', { authorization: `Bearer ${TOKEN}`, ...headers });
    expect(await ask({ host: 'other.example' })).toBe(403);
    expect(await ask({ host: 'stagelight.example', origin: 'https://stagelight.example' })).toBe(
      200,
    );
  });
});

describe('the token', () => {
  test('is required wherever other machines could reach the server', async () => {
    await expect(TestServer.start({ allowHosts: ['team.example'] })).rejects.toThrow(
      /needs a token/,
    );
    for (const host of ['0.0.0.0', '::', '', '0', '192.0.2.1', '127.example']) {
      expect(() => checkToken('', [host])).toThrow(/needs a token/);
    }
    expect(() => checkToken('', ['127.0.0.2', '::1', 'localhost'])).not.toThrow();
  });

  test('guards every route but signing in', async () => {
    for (const route of Object.values(ROUTES).filter((route) => route !== ROUTES.signIn)) {
      for (const headers of [{}, { authorization: 'Bearer wrong' }]) {
        const { status } = await locked.ask(routeUrl(route, { id: 'x' }), {
          method: route.method,
          headers,
        });
        expect([route.path, status]).toEqual([route.path, 401]);
      }
    }
  });

  test('guards every page but the sign-in page and its files', async () => {
    const { status, headers } = await locked.ask('/runs/1?tab=x');
    expect([status, headers.location]).toEqual([303, '/sign-in?next=%2Fruns%2F1%3Ftab%3Dx']);
    for (const path of ['/sign-in?next=%2F', '/_next/static/chunks/0a..b~c.js']) {
      expect(await statusOf(locked, path)).toBe(200);
    }
    for (const up of ['../..', '%2e%2e/%2E%2E', '..%2f..', '..\\..']) {
      expect(await statusOf(locked, `/_next/static/${up}/api/datasets`)).toBe(303);
    }
  });

  test('is traded for a cookie that does not hold it and cannot be altered', async () => {
    expect((await locked.refusal('signIn', { body: { token: 'wrong' } })).status).toBe(401);
    const answer = await locked.send('signIn', {
      body: { token: TOKEN },
      headers: { authorization: '' },
    });
    const [cookie, ...rules] = answer.headers.get('set-cookie').split('; ');
    expect(rules).toEqual(expect.arrayContaining(['HttpOnly', 'SameSite=Lax']));
    expect(cookie).not.toContain(TOKEN);
    expect(await statusOf(locked, '/api/datasets', { cookie: `theme=dark; ${cookie}` })).toBe(200);
    expect(await statusOf(locked, '/api/datasets', { cookie: cookie.replace('=', '=9') })).toBe(
      401,
    );
  });
});

test('signing out ends that session alone, for good', async () => {
  let server = await TestServer.start({ token: TOKEN });
  const signIn = async () => {
    const { headers } = await server.send('signIn', { body: { token: TOKEN } });
    return headers.get('set-cookie').split(';')[0].split('=')[1];
  };
  const headersOf = (session) => ({ cookie: `stagelight-${new URL(server.url).port}=${session}` });
  const sessions = [await signIn(), await signIn()];
  const statuses = () =>
    Promise.all(sessions.map((session) => statusOf(server, '/api/jobs', headersOf(session))));
  await server.call('signOut', { headers: headersOf(sessions[0]) });
  expect(await statuses()).toEqual([401, 200]);
  server = await server.restart();
  expect(await statuses()).toEqual([401, 200]);
  const { headers } = await server.ask('/history?search=a&_rsc=1x2');
  expect(headers.location).toBe(`/sign-in?next=${encodeURIComponent('/history?search=a')}`);
});

test('no id reaches a path', async () => {
  const experiment = { variants: [{ settings: {} }, { settings: {} }] };
  for (const [name, { path, method }] of Object.entries(ROUTES)) {
    if (!path.includes(':id')) continue;
    const body =
      method === 'GET'
        ? undefined
        : ({ compareRun: { experiment }, renameRun: { name: 'a' } }[name] ?? {});
    const query = { column: 0, chart: { kind: 'bar', x: '' } };
    for (const id of ['../../catalogue.sqlite', '/', '__proto__']) {
      const { status } = await open.refusal(name, { id, body, query });
      expect([name, status]).toEqual([name, 404]);
    }
  }
});

test('pages get a content security policy with a fresh nonce, and the API one that allows nothing', async () => {
  const policy = async (path) => (await open.ask(path)).headers['content-security-policy'];
  expect(await policy('/')).toMatch(/script-src 'self' 'nonce-[^']+';/);
  expect(await policy('/')).not.toBe(await policy('/'));
  expect(await policy('/api/jobs/word-count/file')).toContain("default-src 'none'");
});

test('a wrong path, a wrong method and a body that is not JSON each get a JSON error', async () => {
  const answers = [
    await fetch(`${open.url}/api/nothing`),
    await fetch(`${open.url}/api/runs/%zz`),
    await fetch(`${open.url}/api/health`, { method: 'DELETE' }),
    await fetch(`${open.url}/api/runs`, { method: 'POST', body: '{' }),
  ];
  expect(answers.map(({ status }) => status)).toEqual([404, 400, 405, 400]);
  for (const answer of answers) expect((await answer.json()).error.message).toBeTruthy();
});
