/** How far two numbers may lie apart where the order of adding them up is free to change. */
export const TOLERANCE = 1e-9;

/** Relative, except near zero, where what is left after cancellation has no digits to trust. */
const ABSOLUTE_TOLERANCE = 1e-12;

export function isClose(a: number, b: number): boolean {
  if (Object.is(a, b)) return true;
  const apart = Math.abs(a - b);
  const allowed = Math.max(ABSOLUTE_TOLERANCE, TOLERANCE * Math.max(Math.abs(a), Math.abs(b)));
  return Number.isFinite(apart) && apart <= allowed;
}
