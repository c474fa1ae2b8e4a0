// Loops over plain arrays, for any layer to use.
export * from './convert.as';
export * from './flags.as';
export * from './rows.as';
export * from './utf8.as';

export function clear(start: usize, bytes: usize): void {
  memory.fill(start, 0, bytes);
}

export function copy(to: usize, from: usize, bytes: usize): void {
  memory.copy(to, from, bytes);
}
