// Behind a TLS proxy, the cluster is one like any other: no known UI, and no folder in common.
import { once } from 'node:events';
import { connect } from 'node:net';
import { createServer } from 'node:tls';
import { beforeAll, expect, it } from 'vitest';
import { foldEvents } from '../../engine/model/run-state/index.ts';
import { clusterHome, readClusterState } from '../../engine/backends/spark/cluster/state.ts';
import { sparkStatus } from '../../engine/backends/spark/index.ts';
import { makeCertificate } from '../certificate.ts';
import { expectSameOnBoth, requestOf, runOnSpark, setUpEngines } from './both-engines.ts';
import { EVERY_TYPE } from './every-type.ts';

const { newEngine, folder, csv, sample } = setUpEngines();
const cluster = readClusterState(clusterHome({}));
const { file: caFile, key, cert } = makeCertificate(folder, 'localhost');
const connections = new Set();
let url;

beforeAll(async () => {
  const identity = { key, cert, ALPNProtocols: ['h2'] };
  const proxy = createServer(identity, (client) => {
    const server = connect(Number(new URL(cluster.url).port), '127.0.0.1');
    connections.add(client);
    client.on('error', () => {}).on('close', () => server.destroy());
    server.on('error', () => {}).on('close', () => client.destroy());
    client.pipe(server).pipe(client);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  url = `sc://localhost:${proxy.address().port}/;use_ssl=true;token=${cluster.token}`;
  return () => void proxy.close();
});

it('stages through Spark itself, and shows stage progress without the UI', async () => {
  const engine = newEngine({ spark: { url, caFile } });
  await expectSameOnBoth(
    engine,
    requestOf('SELECT * FROM input ORDER BY id', csv('types.csv', EVERY_TYPE)),
  );
  const request = requestOf(
    'SELECT * FROM input ORDER BY city LIMIT 20000',
    await sample('sales', 200_000),
  );
  const { spark } = await expectSameOnBoth(engine, request);

  expect(spark.notices.at(0).message).toContain('--spark-ui');
  const stages = [...foldEvents(spark.events).stages.values()];
  expect(stages.length).toBeGreaterThan(0);
  for (const { status, tasks, reported } of stages)
    expect([status, reported.finished]).toEqual(['finished', tasks]);
});

it('takes up a result again after the connection was cut', async () => {
  const request = requestOf(
    'SELECT city, count(*) FROM input GROUP BY city ORDER BY city',
    await sample('sales', 50_000),
  );
  const engine = newEngine({ spark: { url, caFile } });
  const { rows } = await runOnSpark(engine, request);
  let cuts = 0;
  const onEvent = ({ type }) => {
    if (type === 'stage-progress' && cuts++ === 0)
      connections.forEach((client) => client.destroy());
  };
  expect((await runOnSpark(engine, request, { onEvent })).rows).toEqual(rows);
  expect(cuts).toBeGreaterThan(0);
});

it('shows its executors once the UI is named, and never its token', async () => {
  const status = await sparkStatus({ url, caFile, ui: cluster.ui });
  expect(status).toMatchObject({
    state: 'connected',
    executors: [{ host: '127.0.0.1' }, { host: '127.0.0.1' }],
  });
  expect(JSON.stringify(status)).not.toContain(cluster.token);
});

it('refuses a certificate that nobody vouches for', async () => {
  expect(await sparkStatus({ url })).toMatchObject({
    state: 'unreachable',
    message: expect.stringContaining('certificate'),
  });
});
