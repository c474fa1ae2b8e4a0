import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { MessageInitShape } from '@bufbuild/protobuf';
import { status } from '@grpc/grpc-js';
import {
  InterruptRequest_InterruptType as InterruptType,
  SparkConnectService,
  type ExecutePlanResponse_ExecutionProgress as Progress,
} from '../generated/connect.ts';
import type { Channel } from './channel.ts';
import { explainFailure, isServiceError } from './errors.ts';
import type { Plan } from './plans.ts';

export type { Progress };

export interface SessionIdentity {
  sessionId: string;
  userContext: { userId: string };
  clientType: string;
}

export interface OperationOptions {
  signal?: AbortSignal;
  /** Marks the operation's jobs in Spark's UI. */
  tag?: string;
  onProgress?: (progress: Progress) => void;
}

type Release = MessageInitShape<typeof releaseExecute.input>['release'];

const { executePlan, reattachExecute, releaseExecute, interrupt } = SparkConnectService.method;
const RECONNECT_WAITS_MS = [200, 1000, 2000];
export const CLEAN_UP = { timeoutMs: 5000 };

/**
 * Runs a plan, and gives its rows as Arrow streams, in order. The server ends a response stream
 * every two minutes and keeps what we have not acknowledged, so we reattach until it is complete.
 */
export async function* runOperation(
  channel: Channel,
  session: SessionIdentity,
  plan: Plan,
  { signal, tag, onProgress }: OperationOptions,
): AsyncGenerator<Uint8Array> {
  const operation = { ...session, operationId: randomUUID() };
  const release = (what: Release) =>
    void channel.call(releaseExecute, { ...operation, release: what }, CLEAN_UP).catch(() => {});
  const requestOption = { case: 'reattachOptions' as const, value: { reattachable: true } };
  const request = {
    ...operation,
    plan,
    requestOptions: [{ requestOption }],
    tags: tag ? [tag] : [],
  };

  let responses = channel.stream(executePlan, request, signal);
  let lastResponseId: string | undefined;
  let reconnects = 0;
  let isComplete = false;
  try {
    while (!isComplete) {
      try {
        for await (const { responseId, responseType } of responses) {
          lastResponseId = responseId;
          reconnects = 0;
          if (responseType.case === 'resultComplete') isComplete = true;
          else if (responseType.case === 'executionProgress') onProgress?.(responseType.value);
          else if (responseType.case === 'arrowBatch' && responseType.value.rowCount > 0) {
            yield responseType.value.data;
            release({ case: 'releaseUntil', value: { responseId } });
          }
        }
      } catch (error) {
        signal?.throwIfAborted();
        const wait = RECONNECT_WAITS_MS[reconnects++];
        const wasCut = isServiceError(error) && error.code === status.UNAVAILABLE;
        if (!wasCut || wait === undefined) throw explainFailure(channel.address, error);
        await sleep(wait);
      }
      responses = channel.stream(reattachExecute, { ...operation, lastResponseId }, signal);
    }
  } finally {
    if (isComplete) release({ case: 'releaseAll', value: {} });
    else {
      const stop = {
        ...session,
        interruptType: InterruptType.OPERATION_ID,
        interrupt: { case: 'operationId' as const, value: operation.operationId },
      };
      await channel.call(interrupt, stop, CLEAN_UP).catch(() => {});
    }
  }
}
