import type { JobCheck } from '@/engine/model/api/jobs.ts';

/** The roles that found no column by name, and that a file cannot do without. */
export function openRoles({ roles, header }: JobCheck): string[] {
  return Object.keys(roles).filter((role) => !roles[role]!.column && !header?.roles[role]?.lines);
}

/** Gives an open role the one column left that can play it, unless that is all another role has. */
export function assumedRoles(check: JobCheck): Record<string, string> {
  const assumed: Record<string, string> = {};
  const taken = new Set(Object.values(check.roles).map(({ column }) => column));
  for (;;) {
    const sole = openRoles(check).flatMap((role) => {
      const free = check.roles[role]!.candidates.filter((column) => !taken.has(column));
      return free.length === 1 && !(role in assumed) ? { role, column: free[0]! } : [];
    });
    const found = sole.find((one) =>
      sole.every((other) => other === one || other.column !== one.column),
    );
    if (!found) return assumed;
    assumed[found.role] = found.column;
    taken.add(found.column);
  }
}
