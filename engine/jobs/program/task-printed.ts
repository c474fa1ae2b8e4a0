import type { Stream } from './protocol.ts';

const MOST_PRINTED = 16 * 2 ** 20;
const MOST_RUNS = 10_000;
const CUT = 'The task printed more than this.\n';

const sizes = new WeakMap<object, number>();

/** Gathers what a task prints, which counts only once the task does. */
export function addPrinted(
  printed: [Stream, string][],
  said: { stream: Stream; text: string },
): void {
  const last = printed.at(-1);
  if (last?.[1] === CUT) return;
  const text = String(said.text);
  const size = (sizes.get(printed) ?? 0) + text.length;
  sizes.set(printed, size);
  if (size > MOST_PRINTED || printed.length > MOST_RUNS) printed.push(['stderr', CUT]);
  else if (last?.[0] === said.stream) last[1] += text;
  else printed.push([said.stream === 'stdout' ? 'stdout' : 'stderr', text]);
}
