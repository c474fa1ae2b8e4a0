// The engine is in UTC. A session in another zone can run the queries that no zone would change.
import { visitExpression } from '../../../../expressions/tree.ts';
import { StagelightError } from '../../../../model/errors.ts';
import { hasType } from '../../../../model/sql-type.ts';
import type { Query } from '../../../../plan/logical/logical.ts';
import { expressionsOf, nodesOf } from '../../../../plan/logical/traversal.ts';
import type { TermOf } from '../../../../sql/syntax.ts';

/** They depend on the zone, though no timestamp need show in their plan. */
const ZONED = /^(from_unixtime|(to_)?unix_timestamp|localtimestamp|curdate|current_(date|time.*))$/;

function refuse(zone: string): never {
  const message = `Timestamps in the session time zone ${zone} are not supported. Use UTC, with from_utc_timestamp.`;
  throw new StagelightError('invalid-job', message);
}

export function refuseZonedCall({ name, args }: TermOf<'call'>, zone: string): void {
  if (ZONED.test(name.text) || (name.text === 'convert_timezone' && args.length < 3)) refuse(zone);
}

export function refuseTimestamps({ root, subqueries }: Query, zone: string): void {
  for (const node of [root, ...subqueries].flatMap((plan) => nodesOf(plan))) {
    if (node.fields.some(({ type }) => hasType(type, 'timestamp'))) refuse(zone);
    for (const expression of expressionsOf(node))
      visitExpression(expression, ({ type }) => hasType(type, 'timestamp') && refuse(zone));
  }
}
