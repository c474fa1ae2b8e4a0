// Charts with one mark for each value of x: bars, heat maps, slices and boxes.
import { formatCount, plural } from '../../model/figures.ts';
import { sum } from '../../model/statistics.ts';
import { valueOf, type Group, type Plotting } from './plotting.ts';

/** As many labels as can be read, and as many unlabelled bars as can be seen. */
const MOST_LABELS = 30;
const MOST_BARS = 400;
const MOST_SLICES = 8;

/** Takes the `limit` groups with the largest `size`. They come in the order of x, with that size first. */
async function largest(plotting: Plotting, size: string, select: string, limit: number) {
  const groups = `SELECT x, ${size} AS size, ${select} FROM ${plotting.rows} GROUP BY x`;
  const top = `SELECT * FROM (${groups}) ORDER BY abs(size) DESC NULLS LAST, x LIMIT ${limit}`;
  const rows = await plotting.ask(`SELECT * FROM (${top}) ORDER BY x NULLS LAST`);
  const all = rows.length < limit ? rows.length : await plotting.countDistinct(plotting.x);
  if (all > limit) {
    const which = plotting.chart.kind === 'box' ? 'commonest' : 'largest';
    plotting.notes.push(
      `Shows the ${limit} ${which} of ${formatCount(all)} values of ${plotting.chart.x}.`,
    );
  }
  const found = rows.map(([x = null, size, ...values]) => ({
    x,
    size: valueOf(size) ?? -Infinity,
    values: values.map(valueOf),
  }));
  return { found, whole: all <= limit };
}

/** Labels keep the result's order where it has one, and are otherwise ranked. */
export async function rankedGroups(plotting: Plotting): Promise<Group[]> {
  const { chart, series, isContinuous, aggregate, aggregates } = plotting;
  const sideBySide = chart.kind === 'bar' && !chart.stacked ? series.length : 1;
  const limit = isContinuous ? Math.floor(MOST_BARS / sideBySide) : MOST_LABELS;
  const { found, whole } = await largest(plotting, `${aggregate}(y)`, aggregates, limit);
  const most = Math.max(0, ...found.map(({ values }) => values.at(-1)!));
  plotting.noteMerging(most);

  if (chart.largestFirst || !isContinuous) found.sort((a, b) => b.size - a.size || 0);
  const groups = found.map(({ x, values }) => ({ x, values: values.slice(0, -1) }));
  if (chart.largestFirst || !whole || (isContinuous && (most > 1 || series.length > 1)))
    return groups;
  return (await plotting.inResultOrder(groups, most > 1)) ?? groups;
}

/** The largest groups, and the rest as one more. A pie cannot show a negative. */
export async function slices(plotting: Plotting): Promise<Group[]> {
  const groups = `(SELECT x, ${plotting.aggregates} FROM ${plotting.rows} GROUP BY x)`;
  const [top, [totals]] = await Promise.all([
    plotting.ask(
      `SELECT x, a0 FROM ${groups} WHERE a0 > 0 ORDER BY a0 DESC, x LIMIT ${MOST_SLICES}`,
    ),
    plotting.ask(
      `SELECT count_if(a0 > 0), sum(greatest(a0, 0)), count_if(a0 < 0), max(most) FROM ${groups}`,
    ),
  ]);
  const [positive = 0, whole = 0, negative = 0, most = 0] = totals!.map(Number);
  plotting.noteMerging(most);
  if (negative > 0) plotting.notes.push(`Leaves out ${plural(negative, 'negative value')}.`);

  const drawn = top.map(([x = null, value]) => ({ x, values: [valueOf(value)] }));
  if (positive === drawn.length) return drawn;
  if (plotting.aggregate !== 'sum') {
    plotting.notes.push(
      `Shows the ${drawn.length} largest of ${formatCount(positive)} values, which do not add up.`,
    );
    return drawn;
  }
  const rest = whole - sum(drawn, ({ values }) => values[0] ?? 0);
  return [...drawn, { x: plural(positive - drawn.length, 'other'), values: [rest], other: true }];
}

/** Each group's least value, quartiles and greatest. */
export async function boxes(plotting: Plotting): Promise<Group[]> {
  const five =
    'min(y) AS least, percentile(y, 0.25) AS q1, median(y) AS q2, percentile(y, 0.75) AS q3, max(y) AS most';
  const { found } = await largest(plotting, 'count(y)', five, MOST_LABELS);
  plotting.notes.push('A box spans the middle half of the values, and its whiskers all of them.');
  const groups = found.filter(({ size }) => size > 0).map(({ x, values }) => ({ x, values }));
  return plotting.isContinuous
    ? groups
    : groups.sort((a, b) => (b.values[2] ?? 0) - (a.values[2] ?? 0));
}
