import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { errorAnswerSchema } from '../../engine/model/api/common.ts';
import { routeUrl } from '../../engine/model/api/route.ts';
import { ROUTES } from '../../engine/model/api/index.ts';

export const SALES =
  'date,city,price\n2024-01-05,Oslo,10\n2024-02-01,Lima,5.5\n2023-03-09,Oslo,2\n';

export const numbers = (count) => `n\n${Array.from({ length: count }, (_, n) => n).join('\n')}\n`;

/** On `numbers(1000)` this has a million million rows to look at, so it runs until it is stopped. */
export const ENDLESS = `SELECT count(*) FROM input a, input b, input c, input d
  WHERE (a.n + b.n + c.n + d.n) % 7 = 3`;

/** Asks until `probe` gives something. */
export async function until(probe) {
  for (;;) {
    const value = await probe();
    if (value) return value;
    await sleep(10);
  }
}

export function parseEvents(text) {
  return [...text.matchAll(/^id: (\d+)\ndata: (.*)\n\n/gm)].map(([, id, json]) => ({
    id: Number(id),
    ...JSON.parse(json),
  }));
}

/** Calls routes by name, and holds every answer to the route table. */
export class Client {
  constructor(
    readonly url,
    private readonly token?,
  ) {}

  send(name, { id, query, body, headers, signal } = {}) {
    const route = ROUTES[name];
    return fetch(this.url + routeUrl(route, { id, query }), {
      method: route.method,
      headers: { ...(this.token && { authorization: `Bearer ${this.token}` }), ...headers },
      body: route.upload ? body : body && JSON.stringify(body),
      signal,
    });
  }

  async call(name, call?) {
    const { status, answer, streams } = ROUTES[name];
    const response = await this.send(name, call);
    const text = await response.text();
    expect(response.status, text).toBe(status ?? (answer || streams ? 200 : 204));
    if (!answer) return text;
    const value = JSON.parse(text);
    expect(answer.parse(value)).toEqual(value);
    return value;
  }

  async refusal(name, call?) {
    const response = await this.send(name, call);
    return { status: response.status, ...errorAnswerSchema.parse(await response.json()).error };
  }

  /** A request to this server with its path and headers exactly as given, which `fetch` would mend. */
  raw(path, { method = 'GET', headers = {} } = {}) {
    const { hostname, port } = new URL(this.url);
    return request({ hostname, port, path, method, headers, agent: false });
  }

  ask(path, options?) {
    return new Promise((resolve, reject) => {
      const answer = async (response) => {
        const text = Buffer.concat(await response.toArray()).toString();
        resolve({ status: response.statusCode, headers: response.headers, text });
      };
      this.raw(path, options).on('response', answer).on('error', reject).end();
    });
  }

  async upload(body, name = 'data.csv') {
    return (await this.call('uploadDataset', { query: { name }, body })).id;
  }

  loaded(id) {
    return until(async () => {
      const dataset = await this.call('getDataset', { id });
      return ['ready', 'failed'].includes(dataset.status) && dataset;
    });
  }

  async start(body) {
    return (await this.call('createRun', { body })).id;
  }

  async events(id, headers?) {
    return parseEvents(await this.call('followRun', { id, headers }));
  }

  async ended(id) {
    await this.events(id);
    return this.call('getRun', { id });
  }

  async run(body) {
    return this.ended(await this.start(body));
  }

  async rows(id, query?) {
    return (await this.call('getRows', { id, query })).rows;
  }

  /** Starts a run that never ends, and gives its id once it is under way. */
  async startEndless(input) {
    const id = await this.start({ sql: ENDLESS, inputs: { input }, workers: 1 });
    await until(async () => /task-started/.test(await this.call('downloadEvents', { id })));
    return id;
  }
}
