import { isNumeric } from '../model/data-type.ts';
import type { Job, Role } from '../model/job.ts';
import { typeWord, type SqlField, type SqlType } from '../model/sql-type.ts';
import { sameName } from '../sql/bind/scope.ts';
import { looseName } from '../sql/near-miss.ts';

/** From a role to the header of the column that plays it. */
export type RoleColumns = Record<string, string>;

export interface RoleMatch {
  /** The column that was stated or that matches by name. Its type may still be wrong. */
  column?: string;
  /** The columns whose type suits the role. */
  candidates: string[];
}

/** Anything can be made text. */
export function suits(role: Role, type: SqlType): boolean {
  if (role.type === undefined || role.type === 'text' || role.type === type) return true;
  if (role.type === 'number') return isNumeric(type);
  const temporal = ['date', 'timestamp'];
  return temporal.includes(role.type) && temporal.includes(typeWord(type));
}

export function statedFor(role: string, columns: RoleColumns): string | undefined {
  return Object.entries(columns).find(([name, header]) => header && sameName(name, role))?.[1];
}

/** The field with this header: exactly, or else loosely if only one fits. */
export function findField<F extends SqlField>(fields: readonly F[], header: string): F | undefined {
  const exact = fields.find((field) => field.name === header);
  if (exact) return exact;
  const wanted = looseName(header);
  const loose = fields.filter((field) => wanted !== '' && looseName(field.name) === wanted);
  return loose.length === 1 ? loose[0] : undefined;
}

export function readsLines(job: Job, columns: RoleColumns = {}): boolean {
  const roles = Object.entries(job.header.roles);
  return roles.some(([name, role]) => role.lines && statedFor(name, columns) === undefined);
}

/**
 * Stated columns go first, then roles' own names, then their aliases in order, and last a name
 * that matches a column of the wrong type. Only a stated column can play two roles.
 */
export function matchRoles(
  job: Job,
  fields: readonly SqlField[],
  columns: RoleColumns = {},
): Record<string, RoleMatch> {
  const roles = Object.entries(job.header.roles);
  const chosen = new Map<string, SqlField | undefined>();
  for (const [name, role] of roles) {
    const stated = statedFor(name, columns);
    if (stated !== undefined) chosen.set(name, findField(fields, stated));
    else if (role.lines && fields.length === 1) chosen.set(name, fields[0]);
  }
  const looseNames = roles.length > 0 ? fields.map((field) => looseName(field.name)) : [];
  for (const pass of ['name', 'alias', 'any type']) {
    for (const [name, role] of roles.filter(([name]) => !chosen.has(name))) {
      const taken = new Set(chosen.values());
      const field = (pass === 'name' ? [name] : [name, ...role.aliases])
        .map(looseName)
        .flatMap((wanted) => fields.filter((_, i) => looseNames[i] === wanted))
        .find((field) => !taken.has(field) && (pass === 'any type' || suits(role, field.type)));
      if (field) chosen.set(name, field);
    }
  }
  return Object.fromEntries(
    roles.map(([name, role]) => {
      const candidates = fields.filter((field) => suits(role, field.type)).map((f) => f.name);
      const match = chosen.get(name)?.name;
      return [name, match === undefined ? { candidates } : { column: match, candidates }];
    }),
  );
}
