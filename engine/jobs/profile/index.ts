// Column profiles as a driver: each partition reports a sketch of every column, and
// merge-sketches.ts turns the sketches into figures.
import type { CallOf } from '../../operators/operator.ts';
import { mapPartitions } from '../../plan/logical/nodes.ts';
import type { Session } from '../../session/index.ts';
import type { PartitionSketch, PROFILE_FUNCTIONS } from './functions.ts';

export async function sketchTable(session: Session, name: string): Promise<PartitionSketch[]> {
  const plan = () => {
    const input = session.table(name).root;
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
