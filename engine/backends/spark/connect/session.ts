import { randomUUID } from 'node:crypto';
import type { DescMessage, MessageInitShape } from '@bufbuild/protobuf';
import { SparkConnectService, type DataType_StructField } from '../generated/connect.ts';
import type { ConnectAddress } from './address.ts';
import { Channel } from './channel.ts';
import {
  CLEAN_UP,
  runOperation,
  type OperationOptions,
  type SessionIdentity,
} from './operation.ts';
import { Outage, type Patience } from './outage.ts';
import { collect, type Plan, type Relation } from './plans.ts';

const { analyzePlan, config, releaseSession } = SparkConnectService.method;

/** Long enough for a cold driver, and for one that lists a large folder. */
const CALL_MS = 300_000;
/** For someone who waits at a dialog. A run has more. */
const SHORT_PATIENCE: Patience = { ms: 10_000 };

/** What the generated SQL relies on, whatever the cluster's own defaults are. */
const SEMANTICS = {
  'spark.sql.ansi.enabled': 'true',
  'spark.sql.caseSensitive': 'false',
  'spark.sql.session.timeZone': 'UTC',
  'spark.sql.timeType.enabled': 'true',
  'spark.sql.timestampType': 'TIMESTAMP_LTZ',
  'spark.sql.legacy.timeParserPolicy': 'CORRECTED',
  'spark.sql.parquet.datetimeRebaseModeInRead': 'CORRECTED',
  'spark.sql.parquet.datetimeRebaseModeInWrite': 'CORRECTED',
  'spark.sql.execution.arrow.useLargeVarTypes': 'false',
  // Users' text stays text: backslashes escape, and `${…}` is not filled in.
  'spark.sql.parser.escapedStringLiterals': 'false',
  'spark.sql.variable.substitute': 'false',
  'spark.connect.progress.reportInterval': '200ms',
  // Otherwise a CSV row with too many or too few fields passes, unless every column is read.
  'spark.sql.csv.parser.columnPruning.enabled': 'false',
  // Hadoop would otherwise try an absent NameNode for a quarter of an hour.
  'ipc.client.connect.timeout': '5000',
  'ipc.client.connect.max.retries': '1',
  'ipc.client.connect.max.retries.on.timeouts': '1',
};

/** A session of our own on a Connect server, so its views and settings are no one else's. */
export class SparkSession {
  private readonly identity: SessionIdentity;
  /** None for a server that was never reached, where the address is more likely wrong. */
  private patience: Patience = { ms: 0 };

  private constructor(
    private readonly channel: Channel,
    private readonly signal: AbortSignal | undefined,
  ) {
    const userContext = { userId: channel.address.userId };
    this.identity = { sessionId: randomUUID(), userContext, clientType: 'stagelight' };
  }

  /** The session ends with `work`, and whatever it left running on the cluster ends with it. */
  static async use<Result>(
    address: ConnectAddress,
    signal: AbortSignal | undefined,
    work: (session: SparkSession) => Promise<Result>,
    patience = SHORT_PATIENCE,
  ): Promise<Result> {
    const channel = new Channel(address);
    const session = new SparkSession(channel, signal);
    try {
      if (await channel.settle()) session.patience = patience;
      try {
        return await work(session);
      } finally {
        await channel.call(releaseSession, session.identity, CLEAN_UP).catch(() => {});
      }
    } finally {
      channel.close();
    }
  }

  async version(): Promise<string> {
    const analyze = { case: 'sparkVersion' as const, value: {} };
    const { result } = await this.call(analyzePlan, { ...this.identity, analyze });
    return result.case === 'sparkVersion' ? result.value.version : '';
  }

  /** Comes before any query. A setting that the cluster does not let sessions change is skipped. */
  async configure(settings: Record<string, string> = {}): Promise<void> {
    const all = Object.entries({ ...SEMANTICS, ...settings });
    const value = { pairs: all.map(([key, value]) => ({ key, value })), silent: true };
    const answer = await this.call(config, {
      ...this.identity,
      operation: { opType: { case: 'set', value } },
    });
    this.identity.clientObservedServerSideSessionId = answer.serverSideSessionId || undefined;
  }

  async setting(key: string): Promise<string | undefined> {
    const opType = { case: 'getOption' as const, value: { keys: [key] } };
    return (await this.call(config, { ...this.identity, operation: { opType } })).pairs[0]?.value;
  }

  async columnsOf(relation: Relation): Promise<DataType_StructField[]> {
    const analyze = { case: 'schema' as const, value: { plan: collect(relation) } };
    const { result } = await this.call(analyzePlan, { ...this.identity, analyze });
    const kind = result.case === 'schema' ? result.value.schema?.kind : undefined;
    return kind?.case === 'struct' ? kind.value.fields : [];
  }

  /** The relation's rows, as Arrow streams in order. */
  rows(relation: Relation, options: OperationOptions = {}): AsyncGenerator<Uint8Array> {
    return this.operate(collect(relation), options);
  }

  /** Runs a plan for its effect. */
  async run(plan: Plan, options: OperationOptions = {}): Promise<void> {
    const responses = this.operate(plan, options);
    while (!(await responses.next()).done);
  }

  private operate(plan: Plan, options: OperationOptions) {
    return runOperation(this.channel, this.identity, plan, this.patience, {
      signal: this.signal,
      ...options,
    });
  }

  private async call<Input extends DescMessage, Output extends DescMessage>(
    method: { name: string; input: Input; output: Output },
    request: MessageInitShape<Input>,
  ) {
    const { channel, signal } = this;
    const outage = new Outage(channel.address, this.patience, signal);
    signal?.throwIfAborted();
    // Each of these calls only asks or sets, so sending it twice does no harm.
    for (;;) {
      try {
        return await channel.call(method, request, { timeoutMs: CALL_MS, signal });
      } catch (error) {
        await outage.waitOut(error);
      }
    }
  }
}
