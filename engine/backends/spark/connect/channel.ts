import { readFileSync } from 'node:fs';
import {
  create,
  fromBinary,
  toBinary,
  type DescMessage,
  type MessageInitShape,
  type MessageShape,
} from '@bufbuild/protobuf';
import { Client, connectivityState, credentials, Metadata } from '@grpc/grpc-js';
import { StagelightError } from '../../../model/errors.ts';
import { SparkConnectService } from '../generated/connect.ts';
import type { ConnectAddress } from './address.ts';
import { unreachable } from './errors.ts';

interface Method<Input extends DescMessage, Output extends DescMessage> {
  name: string;
  input: Input;
  output: Output;
}

const CONNECT_MS = 5000;
const LONGEST_RECONNECT_MS = 5000;

function channelCredentials({ tls, caFile }: ConnectAddress) {
  if (!tls) return credentials.createInsecure();
  try {
    return credentials.createSsl(caFile === undefined ? null : readFileSync(caFile));
  } catch {
    throw new StagelightError('unavailable', `The certificate file ${caFile} cannot be read.`);
  }
}

function wire<Input extends DescMessage, Output extends DescMessage>({
  name,
  input,
  output,
}: Method<Input, Output>) {
  return [
    `/${SparkConnectService.typeName}/${name}`,
    (request: MessageInitShape<Input>) => Buffer.from(toBinary(input, create(input, request))),
    (bytes: Buffer) => fromBinary(output, bytes, { readUnknownFields: false }),
  ] as const;
}

/** One connection to a Connect server. Calls fail with gRPC's own errors. */
export class Channel {
  private readonly client: Client;
  private readonly metadata = new Metadata();

  constructor(readonly address: ConnectAddress) {
    try {
      for (const [key, value] of Object.entries(address.headers)) this.metadata.set(key, value);
      if (address.token) this.metadata.set('authorization', `Bearer ${address.token}`);
    } catch {
      const message = "Spark's token and URL parameters may hold only printable ASCII.";
      throw new StagelightError('invalid-request', message);
    }
    this.client = new Client(`dns:${address.authority}`, channelCredentials(address), {
      'grpc.max_receive_message_length': -1,
      'grpc.enable_http_proxy': address.isLoopback ? 0 : 1,
      'grpc.service_config_disable_resolution': 1,
      // A shared connection would carry one failure's back-off into the next run.
      'grpc.use_local_subchannel_pool': 1,
      'grpc.max_reconnect_backoff_ms': LONGEST_RECONNECT_MS,
      // Without pings, a connection that a firewall has silently dropped would be waited on forever.
      ...(address.keepalive && {
        'grpc.keepalive_time_ms': address.keepalive.timeMs,
        'grpc.keepalive_timeout_ms': address.keepalive.timeoutMs,
      }),
    });
  }

  /** Waits until connecting has succeeded, or else failed; the first call then says how. */
  async settle(): Promise<boolean> {
    const channel = this.client.getChannel();
    const deadline = Date.now() + CONNECT_MS;
    for (;;) {
      const state = channel.getConnectivityState(true);
      if (state !== connectivityState.IDLE && state !== connectivityState.CONNECTING) {
        return state === connectivityState.READY;
      }
      const timedOut = await new Promise((resolve) =>
        channel.watchConnectivityState(state, deadline, resolve),
      );
      if (timedOut) throw unreachable(this.address, '');
    }
  }

  call<Input extends DescMessage, Output extends DescMessage>(
    method: Method<Input, Output>,
    request: MessageInitShape<Input>,
    { timeoutMs, signal }: { timeoutMs: number; signal?: AbortSignal },
  ): Promise<MessageShape<Output>> {
    return new Promise((resolve, reject) => {
      const cancel = () => call.cancel();
      const options = { deadline: Date.now() + timeoutMs };
      const call = this.client.makeUnaryRequest(
        ...wire(method),
        request,
        this.metadata,
        options,
        (error, response) => {
          signal?.removeEventListener('abort', cancel);
          if (error) reject(error);
          else resolve(response!);
        },
      );
      signal?.addEventListener('abort', cancel);
    });
  }

  async *stream<Input extends DescMessage, Output extends DescMessage>(
    method: Method<Input, Output>,
    request: MessageInitShape<Input>,
    signal?: AbortSignal,
  ): AsyncGenerator<MessageShape<Output>> {
    signal?.throwIfAborted();
    const call = this.client.makeServerStreamRequest(...wire(method), request, this.metadata);
    const cancel = () => call.cancel();
    signal?.addEventListener('abort', cancel);
    try {
      yield* call as AsyncIterable<MessageShape<Output>>;
    } finally {
      signal?.removeEventListener('abort', cancel);
      // Cancelling raises an error on the stream, which by now has no reader.
      call.on('error', () => {});
      cancel();
    }
  }

  close(): void {
    this.client.close();
  }
}
