// The passes of k-means as SQL over one cached table of points.
import { QueryWriter } from '../../backends/spark/sql/query.ts';
import { numberLiteral } from '../../backends/spark/sql/spelling.ts';
import { ROW_POSITION, type Views } from '../../backends/spark/sql/views.ts';
import type { Centroids } from './nearest-centroid.ts';
import type { KMeansPlan } from './plan.ts';
import { SAMPLE_POINTS } from './point-sample.ts';
import { weighted } from './spread.ts';

/** No table's view starts with an underscore. */
export const POINTS = '_points';

/** NaN sorts above infinity. */
const isFinite = (x: string) => `abs(${x}) < ${numberLiteral(Infinity)}`;

export class KMeansSql {
  private readonly columns: string[];
  private readonly features: string[];
  private readonly isPoint: string;

  constructor(
    private readonly plan: KMeansPlan,
    private readonly views: Views,
  ) {
    this.columns = plan.root.fields.map((_, i) => `x${i + 1}`);
    this.features = this.columns.slice(0, plan.features.length);
    this.isPoint = this.features.map(isFinite).join(' AND ');
  }

  points(): string {
    const writer = new QueryWriter(this.plan, this.views);
    const { columns, from, order } = writer.steps.named(writer.select(this.plan.root, true));
    const items = columns.map((column, i) => `${column} AS ${this.columns[i]}`);
    return writer.steps.finish(
      `SELECT ${items.join(', ')}, ${order[0]!.sql} AS ${ROW_POSITION}\nFROM ${from}`,
    );
  }

  /** Each feature's count, mean and sum of squared distances from it. */
  spread(): string {
    const items = this.features.map(
      (x) => `double(count(*)), coalesce(avg(${x}), 0D), coalesce(var_pop(${x}) * count(*), 0D)`,
    );
    return `SELECT ${items.join(', ')}\nFROM ${POINTS} WHERE ${this.isPoint}`;
  }

  lacking(): string {
    const items = this.features.map((x) => `count(*) - count_if(${isFinite(x)})`);
    return `SELECT ${items.join(', ')}\nFROM ${POINTS}`;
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
  sums(centroids: Centroids): string {
    const sums = this.features.map((x) => `sum(${x})`).join(', ');
    return [
      `SELECT part, nearest.cluster, count(*), sum(nearest.distance), ${sums}`,
      `FROM (\n  SELECT *, spark_partition_id() AS part, ${this.nearest(centroids)} AS nearest`,
      `  FROM ${POINTS} WHERE ${this.isPoint}\n)`,
      'GROUP BY part, nearest.cluster',
    ].join('\n');
  }

  assignments(centroids: Centroids): string {
    const cluster = `if(${this.isPoint}, ${this.nearest(centroids)}.cluster, NULL)`;
    const items = this.columns.toSpliced(this.features.length, 0, cluster);
    return `SELECT ${items.join(', ')}\nFROM ${POINTS}\nORDER BY ${ROW_POSITION}`;
  }

  private nearest({ centroids, weights }: Centroids): string {
    const candidates = centroids.map((centroid, cluster) => {
      const gaps = weighted(centroid, weights).map((at, i) => {
        const x = this.features[i]! + (weights ? ` * ${numberLiteral(weights[i]!)}` : '');
        return `(${x} - ${numberLiteral(at)})`;
      });
      const distance = gaps.map((gap) => `${gap} * ${gap}`).join(' + ');
      return `\n    named_struct('distance', ${distance}, 'cluster', ${cluster}L)`;
    });
    return candidates.length > 1 ? `least(${candidates.join(',')})` : candidates[0]!;
  }
}
