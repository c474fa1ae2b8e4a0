import { castTo } from '../expressions/index.ts';
import type { Expression } from '../expressions/tree.ts';
import type { ScalarType } from '../model/data-type.ts';
import type { Job, Role } from '../model/job.ts';
import { typeWord, type SqlField } from '../model/sql-type.ts';
import { reference } from '../plan/logical/columns.ts';
import type { LogicalPlan } from '../plan/logical/logical.ts';
import { project } from '../plan/logical/nodes.ts';
import {
  relationOf,
  sameName,
  uniqueNames,
  type BoundRelation,
  type ScopeColumn,
} from '../sql/bind/scope.ts';
import { listNames, quoted, suggest } from '../sql/near-miss.ts';
import { refuse } from '../sql/refusal.ts';
import { matchRoles, statedFor, suits, type RoleColumns, type RoleMatch } from './match-roles.ts';

const TYPE_ADVICE: Partial<Record<ScalarType, string>> = {
  number: ' (with --read decimal=, if it has decimal commas)',
  date: ' (with --read dates=dmy, mdy or ymd for the order of its parts)',
};

function candidatesOf(role: Role, { candidates }: RoleMatch, fields: readonly SqlField[]): string {
  if (candidates.length > 0) return `The candidates are ${listNames(candidates)}.`;
  const all = listNames(fields.map((field) => field.name));
  return `None of ${all} was read as ${role.type}; --read type.HEADER=${role.type} changes that.`;
}

/** What is wrong with one role's column, if anything. */
function roleProblem(
  name: string,
  role: Role,
  match: RoleMatch,
  fields: SqlField[],
  stated?: string,
) {
  const field = fields.find((field) => field.name === match.column);
  if (field && suits(role, field.type)) return undefined;
  const theRole = `the role ${quoted(name)}`;
  if (field) {
    const others =
      match.candidates.length > 0 ? `, or choose from ${listNames(match.candidates)}` : '';
    const setting = `--read "type.${field.name}=${role.type}"${TYPE_ADVICE[role.type!] ?? ''}`;
    return `The column ${quoted(field.name)} was read as ${typeWord(field.type)}, but ${theRole} needs ${role.type}. Set its type with ${setting}${others}.`;
  }
  if (stated === undefined) {
    return `No column plays ${theRole}. Choose one with --column ${name}=HEADER. ${candidatesOf(role, match, fields)}`;
  }
  const headers = fields.map((field) => field.name);
  return `There is no column ${quoted(stated)} to play ${theRole}. ${suggest(stated, headers, 'columns')}`;
}

export function checkRoleNames(job: Job, columns: RoleColumns): void {
  const roles = Object.keys(job.header.roles);
  const unknown = Object.keys(columns).find((name) => !roles.some((role) => sameName(role, name)));
  if (unknown === undefined) return;
  refuse(`This job has no role ${quoted(unknown)}. ${suggest(unknown, roles, 'roles')}`);
}

/**
 * Renames each role's column where it stands. Another column that has a role's name becomes
 * `name_2`. A renamed column still answers to its header, if no other column does.
 */
export function applyRoles(job: Job, scan: LogicalPlan, columns: RoleColumns): BoundRelation {
  const roles = Object.entries(job.header.roles);
  if (roles.length === 0) return relationOf(scan);
  const { fields } = scan;
  const matches = matchRoles(job, fields, columns);
  const problems = roles.flatMap(
    ([name, role]) =>
      roleProblem(name, role, matches[name]!, fields, statedFor(name, columns)) ?? [],
  );
  if (problems.length > 0) refuse(problems.join('\n'));

  const outputs = fields.flatMap(
    (field): { name: string; value: Expression; header?: string }[] => {
      const value = reference(field);
      const played = roles.filter(([name]) => matches[name]!.column === field.name);
      if (played.length === 0) {
        if (!roles.some(([name]) => sameName(name, field.name)))
          return [{ name: field.name, value }];
        const taken = [...fields.map((other) => other.name), ...Object.keys(matches)];
        return [{ name: uniqueNames([...taken, field.name]).at(-1)!, value }];
      }
      return played.map(([name, role], i) => ({
        name,
        value: role.type === 'text' ? castTo(value, 'text') : value,
        header: i === 0 ? field.name : undefined,
      }));
    },
  );
  const values = outputs.map((output) => output.value);
  const { plan, scope } = relationOf(
    project(
      scan,
      values,
      outputs.map((output) => output.name),
    ),
  );
  const headers = outputs.flatMap(({ header }, i): ScopeColumn[] => {
    if (header === undefined || scope.some((c) => sameName(c.name, header))) return [];
    return [{ name: header, expression: scope[i]!.expression, reach: 'by-name' }];
  });
  return { plan, scope: [...scope, ...headers] };
}
