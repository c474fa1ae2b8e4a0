import { setTimeout as sleep } from 'node:timers/promises';
import { status } from '@grpc/grpc-js';
import type { ConnectAddress } from './address.ts';
import { explainFailure, isServiceError } from './errors.ts';

/** How a session bears with a server that it has reached, and then loses. */
export interface Patience {
  /** How long one outage may last. */
  ms: number;
  /** Called when one has lasted long enough to be noticed. */
  onOutage?: () => void;
}

const FIRST_WAIT_MS = 50;
const LONGEST_WAIT_MS = 2000;
const NOTICEABLE_MS = 1000;

/** The connection was lost, or a newer call of ours took over from one that the server still held. */
export function wasCut(error: unknown): boolean {
  if (!isServiceError(error)) return false;
  return error.code === status.UNAVAILABLE || error.details.includes('INVALID_CURSOR.DISCONNECTED');
}

/** Paces the attempts at one call or operation. */
export class Outage {
  private began?: number;
  private waitMs = FIRST_WAIT_MS;

  constructor(
    private readonly address: ConnectAddress,
    private readonly patience: Patience,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** The server has answered, so the next outage is a new one. */
  end(): void {
    this.began = undefined;
    this.waitMs = FIRST_WAIT_MS;
  }

  /** Resolves when it is time to try again, and rejects if `error` is final. */
  async waitOut(error: unknown, mayPass = wasCut(error)): Promise<void> {
    const { signal, patience } = this;
    signal?.throwIfAborted();
    const lasted = Date.now() - (this.began ??= Date.now());
    if (!mayPass || lasted >= patience.ms) throw explainFailure(this.address, error);
    if (lasted >= NOTICEABLE_MS) patience.onOutage?.();
    await sleep(this.waitMs, undefined, { signal }).catch(() => signal!.throwIfAborted());
    this.waitMs = Math.min(this.waitMs * 2, LONGEST_WAIT_MS);
  }
}
