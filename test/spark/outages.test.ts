// A relay on loopback stands for the network between this machine and the cluster.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { clusterHome, readClusterState } from '../../engine/backends/spark/cluster/state.ts';
import { parseAddress } from '../../engine/backends/spark/connect/address.ts';
import { sql } from '../../engine/backends/spark/connect/plans.ts';
import { SparkSession } from '../../engine/backends/spark/connect/session.ts';
import { requestOf, runOnSpark, setUpEngines } from './both-engines.ts';

const { newEngine } = setUpEngines();
const cluster = readClusterState(clusterHome({}));
const MARK = 'a text that only the plan holds';
const request = requestOf(`SELECT '${MARK}'`);

/** `onPlan` is called in place of passing on the first message that holds the query. */
async function startRelay(onPlan, parameters = '') {
  const relay = { isDown: false, plans: 0, url: '' };
  const server = createServer((client) => {
    const spark = connect(Number(new URL(cluster.url).port), '127.0.0.1');
    client.on('error', () => {}).on('close', () => spark.destroy());
    spark.on('error', () => {}).on('close', () => client.destroy());
    if (relay.isDown) return void client.destroy();
    spark.pipe(client);
    client.on('data', (bytes) => {
      if (bytes.includes(MARK) && relay.plans++ === 0) onPlan({ client, spark, bytes, relay });
      else spark.write(bytes);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  relay.url = `sc://127.0.0.1:${server.address().port}/;token=${cluster.token}${parameters}`;
  return relay;
}

function goDown({ client, relay }) {
  relay.isDown = true;
  client.destroy();
}

it('sends a plan again that was lost on its way', async () => {
  const relay = await startRelay(({ client }) => client.destroy());
  const { rows } = await runOnSpark(newEngine({ spark: { url: relay.url } }), request);
  expect([rows, relay.plans]).toEqual([[[MARK]], 2]);
});

it('waits out an outage of seconds, and says so', async () => {
  const relay = await startRelay((link) => {
    goDown(link);
    setTimeout(() => (link.relay.isDown = false), 5000);
  });
  const { rows, notices } = await runOnSpark(newEngine({ spark: { url: relay.url } }), request);
  expect(rows).toEqual([[MARK]]);
  expect(notices.filter(({ code }) => code === 'spark-connection-lost')).toHaveLength(1);
});

it('notices a connection that has silently died', async () => {
  const dropEverything = ({ client, spark, bytes }) => {
    spark.unpipe(client).write(bytes);
    client.removeAllListeners('data').resume();
  };
  const relay = await startRelay(
    dropEverything,
    ';grpc_keepalive_time_ms=10000;grpc_keepalive_timeout_ms=5000',
  );
  const { rows } = await runOnSpark(newEngine({ spark: { url: relay.url } }), request);
  expect([rows, relay.plans]).toEqual([[[MARK]], 1]);
});

it('can be cancelled during an outage, and gives up on one that outlasts its patience', async () => {
  const stopper = new AbortController();
  const onEvent = ({ notice }) => notice?.code === 'spark-connection-lost' && stopper.abort();
  const engine = newEngine({ spark: { url: (await startRelay(goDown)).url } });
  await expect(
    runOnSpark(engine, request, { onEvent, signal: stopper.signal }),
  ).rejects.toMatchObject({ code: 'cancelled' });

  const address = parseAddress((await startRelay(goDown)).url);
  const query = async (session) => {
    await session.configure();
    await session.rows(sql(`SELECT '${MARK}'`)).next();
  };
  await expect(SparkSession.use(address, undefined, query, { ms: 300 })).rejects.toThrow(
    'cannot be reached',
  );
});

it('does not go on in a session that the server has lost', async () => {
  const query = async (session) => {
    await session.configure();
    // To a server that was restarted, the same name makes a new session, with none of its settings.
    session.identity.sessionId = crypto.randomUUID();
    await session.rows(sql('SELECT 1')).next();
  };
  const address = parseAddress(cluster.url, { token: cluster.token });
  await expect(SparkSession.use(address, undefined, query)).rejects.toThrow(
    'no longer has this run',
  );
});
