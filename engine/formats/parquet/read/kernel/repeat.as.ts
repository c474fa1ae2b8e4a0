import { copyText } from '../../../../kernels/span.as';

/** Repeats the bytes that start `distance` back. They may run into those being written. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function repeat(to: usize, distance: usize, length: usize): void {
  if (distance >= 16) copyText(to, to - distance, <i32>length);
  else if (distance >= 8 || distance >= length) {
    for (let at: usize = 0; at < length; at += 8) store<u64>(to + at, load<u64>(to + at - distance));
  } else for (let at: usize = 0; at < length; at++) store<u8>(to + at, load<u8>(to + at - distance));
}
