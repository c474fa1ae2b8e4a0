// The passes of k-means as SQL over one cached table of points.
import { QueryWriter } from '../../backends/spark/sql/query.ts';
import { numberLiteral } from '../../backends/spark/sql/spelling.ts';
import { ROW_POSITION, type Views } from '../../backends/spark/sql/views.ts';
import type { KMeansPlan } from './plan.ts';
import { SAMPLE_POINTS } from './point-sample.ts';

/** No table's view starts with an underscore. */
export const POINTS = '_points';

export class KMeansSql {
  private readonly features: string[];
  private readonly isPoint: string;

  constructor(
    private readonly plan: KMeansPlan,
    private readonly views: Views,
  ) {
    this.features = plan.root.fields.map((_, i) => `x${i + 1}`);
    // NaN sorts above infinity.
    this.isPoint = this.features.map((x) => `abs(${x}) < ${numberLiteral(Infinity)}`).join(' AND ');
  }

  points(): string {
    const writer = new QueryWriter(this.plan, this.views);
    const { columns, from, order } = writer.steps.named(writer.select(this.plan.root, true));
    const items = columns.map((column, i) => `${column} AS ${this.features[i]}`);
    return writer.steps.finish(
      `SELECT ${items.join(', ')}, ${order[0]!.sql} AS ${ROW_POSITION}\nFROM ${from}`,
    );
  }

  /** The distinct points with the smallest hashes, each after its hash, as the local engine picks them. */
  sample(seed: number): string {
    const features = this.features.join(', ');
    return [
      `SELECT DISTINCT hash(CAST(${seed | 0} AS INT), ${features}) AS draw, ${features}`,
      `FROM ${POINTS} WHERE ${this.isPoint}`,
      `ORDER BY draw, ${features} LIMIT ${SAMPLE_POINTS}`,
    ].join('\n');
  }

  /**
   * Each partition's size, error and sums per cluster. The caller adds them up in partition order,
   * so that the same assignment gives the same centroids, which is how the iterations end.
   */
  sums(centroids: number[][]): string {
    const sums = this.features.map((x) => `sum(${x})`).join(', ');
    return [
      `SELECT part, nearest.cluster, count(*), sum(nearest.distance), ${sums}`,
      `FROM (\n  SELECT *, spark_partition_id() AS part, ${this.nearest(centroids)} AS nearest`,
      `  FROM ${POINTS} WHERE ${this.isPoint}\n)`,
      'GROUP BY part, nearest.cluster',
    ].join('\n');
  }

  assignments(centroids: number[][]): string {
    const cluster = `if(${this.isPoint}, ${this.nearest(centroids)}.cluster, NULL)`;
    return `SELECT ${this.features.join(', ')}, ${cluster}\nFROM ${POINTS}\nORDER BY ${ROW_POSITION}`;
  }

  private nearest(centroids: number[][]): string {
    const candidates = centroids.map((centroid, cluster) => {
      const gaps = this.features.map((x, i) => `(${x} - ${numberLiteral(centroid[i]!)})`);
      const distance = gaps.map((gap) => `${gap} * ${gap}`).join(' + ');
      return `\n    named_struct('distance', ${distance}, 'cluster', ${cluster}L)`;
    });
    return candidates.length > 1 ? `least(${candidates.join(',')})` : candidates[0]!;
  }
}
