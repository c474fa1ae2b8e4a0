import type { VariantResult } from './comparison-result.ts';

export interface StageRow {
  name: string;
  /** In the order of the variants; undefined where a variant has no such stage. */
  cells: (VariantResult['stages'][number] | undefined)[];
}

/** Lines up the variants' stages by name, since variants may cut one job into different stages. */
export function alignStages(variants: VariantResult[]): StageRow[] {
  const rows: StageRow[] = [];
  variants.forEach(({ stages }, column) => {
    for (const stage of stages) {
      let row = rows.find(({ name, cells }) => name === stage.name && !cells[column]);
      if (!row) rows.push((row = { name: stage.name, cells: variants.map(() => undefined) }));
      row.cells[column] = stage;
    }
  });
  return rows;
}
