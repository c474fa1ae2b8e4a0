// A TypeScript driver's thread. Actions block, so it sleeps until the main thread has answered.
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import type { DriverReply, Message } from '../protocol.ts';
import type { DriverData, FromDriver } from './driver.ts';
import { chunkOf, piecesIn } from './pieces.ts';
import { openRuntime } from './open-runtime.ts';
import type { Ask } from './runtime.ts';

/** Printing waits only now and then, so that the main thread's queue stays bounded. */
const MOST_UNANSWERED = 2 ** 16;
const MESSAGE_BYTES = 256;

const { program, start, replies, answered } = workerData as DriverData;
const send = (message: FromDriver) => parentPort!.postMessage(message);
let unanswered = 0;

const ask: Ask = (head, pieces) => {
  const request = { head: head as never, parts: pieces.map((piece) => chunkOf([piece])) };
  const isPrint = head.op === 'print';
  const waits =
    !isPrint || (unanswered += MESSAGE_BYTES + String(head.text).length) > MOST_UNANSWERED;
  Atomics.store(answered, 0, 0);
  send({ request, waits });
  if (!waits) return { parts: [] };
  unanswered = 0;
  Atomics.wait(answered, 0, 0);
  const reply = receiveMessageOnPort(replies)!.message as Message<DriverReply>;
  const chunks = reply.parts.map(piecesIn);
  if (head.op !== 'run' || reply.head.error) return { ...reply.head, parts: chunks.flat() };
  // The library counts in pieces.
  let at = 0;
  const value = (reply.head.value as number[]).map(
    (count) => chunks.slice(at, (at += count)).flat().length,
  );
  return { value, parts: chunks.flat() };
};

const runtime = await openRuntime(program, ask);
send({ ending: (await runtime.drive(start)) ?? null });
