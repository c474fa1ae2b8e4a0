import { randomUUID } from 'node:crypto';
import type { MessageInitShape } from '@bufbuild/protobuf';
import {
  InterruptRequest_InterruptType as InterruptType,
  SparkConnectService,
  type ExecutePlanResponse_ExecutionProgress as Progress,
} from '../generated/connect.ts';
import type { Channel } from './channel.ts';
import { isServiceError } from './errors.ts';
import { Outage, wasCut, type Patience } from './outage.ts';
import type { Plan } from './plans.ts';

export type { Progress };

export interface SessionIdentity {
  sessionId: string;
  userContext: { userId: string };
  clientType: string;
  /** Once known, it has the server refuse a session that is no longer the one that was set up. */
  clientObservedServerSideSessionId?: string;
}

export interface OperationOptions {
  signal?: AbortSignal;
  /** Marks the operation's jobs in Spark's UI. */
  tag?: string;
  onProgress?: (progress: Progress) => void;
}

type Release = MessageInitShape<typeof releaseExecute.input>['release'];

const { executePlan, reattachExecute, releaseExecute, interrupt } = SparkConnectService.method;
export const CLEAN_UP = { timeoutMs: 5000 };

/**
 * Runs a plan, and gives its rows as Arrow streams, in order. The server ends a response stream
 * every two minutes and keeps what we have not acknowledged, so we reattach until it is complete.
 */
export async function* runOperation(
  channel: Channel,
  session: SessionIdentity,
  plan: Plan,
  patience: Patience,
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
  const outage = new Outage(channel.address, patience, signal);
  let isComplete = false;
  try {
    while (!isComplete) {
      let isLost = false;
      try {
        for await (const { responseId, responseType } of responses) {
          lastResponseId = responseId;
          outage.end();
          if (responseType.case === 'resultComplete') isComplete = true;
          else if (responseType.case === 'executionProgress') onProgress?.(responseType.value);
          else if (responseType.case === 'arrowBatch' && responseType.value.rowCount > 0) {
            yield responseType.value.data;
            release({ case: 'releaseUntil', value: { responseId } });
          }
        }
      } catch (error) {
        // The server has never heard of the operation, so the plan was lost on its way there.
        isLost =
          lastResponseId === undefined &&
          isServiceError(error) &&
          error.details.includes('INVALID_HANDLE.OPERATION_NOT_FOUND');
        await outage.waitOut(error, isLost || wasCut(error));
      }
      responses = isLost
        ? channel.stream(executePlan, request, signal)
        : channel.stream(reattachExecute, { ...operation, lastResponseId }, signal);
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
