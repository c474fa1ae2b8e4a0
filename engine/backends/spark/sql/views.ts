import { tableFields, type InputTable } from '../../../formats/index.ts';
import { freshName } from './spelling.ts';

/** The column of every view that sorts its rows into their order in the files. */
export const ROW_POSITION = '_row';

/** How a table appears to the generated SQL. Its names are plain, whatever the file's headers are. */
export interface View {
  name: string;
  columns: string[];
  isStaged: boolean;
}

export type Views = Record<string, View>;

export function viewsOf(tables: Record<string, InputTable>): Views {
  const viewNames = new Set<string>();
  return Object.fromEntries(
    Object.entries(tables).map(([name, table]) => {
      const taken = new Set<string>();
      const columns = tableFields(table).map((field) => freshName(field.name, taken));
      return [
        name,
        { name: freshName(name, viewNames), columns, isStaged: table.kind !== 'cluster' },
      ];
    }),
  );
}
