// Column profiles as a driver: each partition reports a sketch of every column, and
// merge-sketches.ts turns the sketches into figures.
import { castTo } from '../../expressions/index.ts';
import type { Expression } from '../../expressions/tree.ts';
import { isScalarWord } from '../../model/data-type.ts';
import { isScalar, typeWord, type SqlField } from '../../model/sql-type.ts';
import type { CallOf } from '../../operators/operator.ts';
import { newField, reference } from '../../plan/logical/columns.ts';
import type { PlanField } from '../../plan/logical/logical.ts';
import { mapPartitions, project } from '../../plan/logical/nodes.ts';
import type { Session } from '../../session/index.ts';
import type { PartitionSketch, PROFILE_FUNCTIONS } from './functions.ts';

/** A column in the type that its word stands for; one with no such type, as its text. */
function asProfiled(field: PlanField): Expression {
  const word = typeWord(field.type);
  if (isScalarWord(word)) return castTo(reference(field), word);
  return isScalar(field.type) ? castTo(reference(field), 'text') : reference(field);
}

/** The fields that a table's sketches are of. */
export function profiledFields(fields: readonly SqlField[]): SqlField[] {
  return fields.map((field) => ({ ...field, type: asProfiled(newField(field)).type }));
}

export async function sketchTable(session: Session, name: string): Promise<PartitionSketch[]> {
  const plan = () => {
    const { root } = session.table(name);
    const input = root.fields.every(({ type }) => isScalarWord(type))
      ? root
      : project(
          root,
          root.fields.map(asProfiled),
          root.fields.map((field) => field.name),
        );
    const args = input.fields.map((field) => field.type);
    const call: CallOf<typeof PROFILE_FUNCTIONS> = { name: 'profile/sketch', args };
    return {
      root: mapPartitions(input, { call, phrase: 'Profile each column' }, []),
      subqueries: [],
    };
  };
  const { reports } = await session.collect({ name: 'Read and profile', plan });
  return reports as PartitionSketch[];
}
