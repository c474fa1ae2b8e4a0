import type { StageFigures, VariantResult } from './comparison-result.ts';

export interface StageRow {
  name: string;
  /** In the order of the variants; undefined where a variant has no such stage. */
  cells: (StageFigures | undefined)[];
}

/**
 * Lines up the variants' stages by name, since variants may cut one job into different stages.
 * Every variant's stages stay in the order that they ran in.
 */
export function alignStages(variants: Pick<VariantResult, 'stages'>[]): StageRow[] {
  const rows: StageRow[] = [];
  variants.forEach(({ stages }, column) => {
    let next = 0;
    let unmatched: StageRow[] = [];
    for (const stage of stages) {
      const at = rows.findIndex(({ name }, i) => i >= next && name === stage.name);
      if (at < 0) {
        const cells = variants.map((_, i) => (i === column ? stage : undefined));
        unmatched.push({ name: stage.name, cells });
        continue;
      }
      rows[at]!.cells[column] = stage;
      rows.splice(at, 0, ...unmatched);
      next = at + unmatched.length + 1;
      unmatched = [];
    }
    rows.push(...unmatched);
  });
  return rows;
}

/** The bytes that passed between a variant's stages, if that was recorded. */
export function shuffledBytes({ stages }: VariantResult): number | undefined {
  if (stages.some(({ shuffled }) => shuffled === undefined)) return undefined;
  return stages.reduce((bytes, stage) => bytes + (stage.shuffled ? stage.bytesOut : 0), 0);
}
