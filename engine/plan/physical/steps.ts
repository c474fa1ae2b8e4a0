import type { Value } from '../../columns/batch.ts';
import type { Expression } from '../../expressions/tree.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type {
  AggregateCall,
  JoinSpec,
  PartitionCall,
  SortKey,
  WindowSpec,
} from '../logical/logical.ts';

/** Each row stands for one for each item. `keys` are over the columns of the types `read`, and then the item. */
export interface Expansion {
  read: SqlType[];
  items: Value[];
  itemType: SqlType;
  keys: Expression[];
}

/** One operator of a stage, as plain data for a worker. `input` is the types of its input. */
export type Step = { input: SqlType[] } & (
  | { kind: 'filter'; predicate: Expression }
  | { kind: 'project'; expressions: Expression[] }
  | { kind: 'explode'; column: number; numbered?: boolean }
  /**
   * `partial` runs before a shuffle and gives the keys, then states in a layout of its own, one
   * row per input row if `combine` is off. `final` merges those states in the order they arrive.
   * `complete` does both at once. All three carry the same `input`, `keys` and `calls`.
   */
  | {
      kind: 'aggregate';
      phase: 'partial' | 'final' | 'complete';
      keys: number[];
      calls: AggregateCall[];
      combine: boolean;
      /** `partial` makes its keys itself, and its rows start with what those read in their place. */
      expansion?: Expansion;
      /** `complete`, without calls, passes on its groups once it has so many. The next step is a limit of that. */
      enough?: number;
    }
  /** Takes whole window partitions, in any order. */
  | ({ kind: 'window' } & WindowSpec)
  /** Before a window's shuffle: drops rows that cannot be within `topRanks`, adding no column. */
  | ({ kind: 'window-limit'; topRanks: number } & WindowSpec)
  /**
   * The stage's rows probe a table built from the side input `side`, which is the join's `build`
   * side and has the types `buildInput`. The build side's unmatched rows come out at the end, so
   * a side that the join keeps is only built when it was shuffled, never when it was broadcast.
   */
  | ({ kind: 'join'; build: 'left' | 'right'; side: number; buildInput: SqlType[] } & JoinSpec)
  /**
   * A runtime filter: drops rows whose `column` is in no row's `key` of the side input `side`. It may keep
   * some. One that `isSteady` treats all rows of a key alike, as an aggregate after it needs.
   */
  | { kind: 'key-filter'; column: number; side: number; key: number; isSteady: boolean }
  /** Stable. With a `limit`, only that many rows come out. If it `sharesThreshold`, a task may leave out rows that others have beaten. */
  | { kind: 'sort'; keys: SortKey[]; limit?: number; sharesThreshold?: boolean }
  | { kind: 'limit'; count: number | null; offset: number }
  | { kind: 'map-partitions'; call: PartitionCall; verb?: string }
);

export type StepOf<Kind extends Step['kind']> = Extract<Step, { kind: Kind }>;
