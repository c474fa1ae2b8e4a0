import type { Cell, DataType } from '../../model/data-type.ts';
import { formatCount } from '../../model/figures.ts';
import { median, sum } from '../../model/statistics.ts';
import { valueOf, type Group, type Plotting } from './plotting.ts';

/** Up to so many values of x, every one is drawn. */
const MOST_POINTS = 2000;
/** Past that, x is cut into stretches about two pixels wide, each drawn by its lowest and highest point. */
const STRETCHES = 400;

/** Some neighbouring points of one line: where they begin and end, and those of them that are drawn. */
interface Stretch {
  from: number;
  to: number;
  points: { position: number; x: Cell; value: number | null }[];
  /** A value is known to be missing just before it. */
  afterHole?: boolean;
}

/** SQL for a number that places x along its axis. */
function positionOf(type: DataType): string {
  if (type === 'date') return "CAST(datediff(x, DATE '1970-01-01') AS DOUBLE)";
  if (type === 'timestamp')
    return "timestampdiff(MILLISECOND, TIMESTAMP '1970-01-01 00:00:00', x) / 1000";
  return 'CAST(x AS DOUBLE)';
}

/**
 * The longest step that a line is drawn across. With steps of one length, as days or months are, a
 * missed one is a gap. With irregular ones, only a step that is far longer than most, and visible.
 */
function longestStep(line: Stretch[]): number {
  const steps = line.slice(1).map(({ from }, i) => from - line[i]!.to);
  const usual = median(steps);
  const regular = steps.filter((step) => Math.abs(step - usual) <= usual / 8);
  if (regular.length >= 0.6 * steps.length) return 1.5 * usual;
  return Math.max(10 * usual, (line.at(-1)!.to - line[0]!.from) / 50);
}

/** A gap of up to `narrowest` is too narrow to be seen. */
function toGroups(lines: Stretch[][], narrowest = 0): Group[] {
  const groups = new Map<number, Group>();
  lines.forEach((line, series) => {
    const longest = Math.max(narrowest, longestStep(line));
    line.forEach(({ from, points, afterHole }, i) => {
      const broken = i > 0 && (afterHole || from - line[i - 1]!.to > longest);
      points.forEach(({ position, x, value }, nth) => {
        const group = groups.get(position) ?? { x, values: lines.map(() => null) };
        groups.set(position, group);
        group.values[series] = value;
        if (broken && nth === 0) (group.gaps ??= []).push(series);
      });
    });
  });
  return [...groups].sort(([a], [b]) => a - b).map(([, group]) => group);
}

/** Lines with every point. Where they mostly share their values of x, one without a value is a hole. */
function wholeLines(
  { series, chart }: Plotting,
  groups: Group[],
  positions: number[],
): Stretch[][] {
  const filled = sum(groups, ({ values }) => values.filter((value) => value !== null).length);
  const aligned = chart.series === undefined || filled > 0.6 * groups.length * series.length;
  return series.map((_, i) =>
    groups.flatMap(({ x, values }, row) => {
      const [position, value] = [positions[row]!, values[i] ?? null];
      const afterHole = aligned && groups[row - 1]?.values[i] === null;
      return value === null
        ? []
        : { from: position, to: position, points: [{ position, x, value }], afterHole };
    }),
  );
}

async function thinnedLines(plotting: Plotting, groups: string): Promise<Group[]> {
  const [range] = await plotting.ask(`SELECT min(p), max(p), count(*), max(most) FROM ${groups}`);
  const [least = 0, greatest = 0, count = 0, most = 0] = range!.map(Number);
  plotting.noteMerging(most);
  plotting.notes.push(
    `Thinned from ${formatCount(count)} values of ${plotting.chart.x}, keeping peaks, troughs and gaps.`,
  );

  const width = greatest / STRETCHES - least / STRETCHES || 1;
  const stretch = `floor(p / ${plotting.bind('number', width)} - ${plotting.bind('number', least / width)})`;
  const figures = (a: string) => [
    ...['min', 'max'].map((end) => `${end}(CASE WHEN ${a} IS NOT NULL THEN p END)`),
    ...['min', 'max'].flatMap((end) => [
      `${end}_by(p, ${a})`,
      `${end}_by(x, ${a})`,
      `${end}(${a})`,
    ]),
  ];
  const select = plotting.series.flatMap((_, i) => figures(`a${i}`));
  const rows = await plotting.ask(
    `SELECT ${stretch} AS stretch, ${select.join(', ')} FROM ${groups} GROUP BY 1 ORDER BY 1`,
  );
  const each = figures('').length;
  const thinned = plotting.series.map((_, i) =>
    rows.flatMap((row) => {
      const [from, to, ...ends] = row.slice(1 + i * each, 1 + (i + 1) * each);
      if (from === null) return [];
      const points = [0, 3]
        .map((at) => ({
          position: Number(ends[at]),
          x: ends[at + 1]!,
          value: valueOf(ends[at + 2]),
        }))
        .sort((a, b) => a.position - b.position);
      return { from: Number(from), to: Number(to), points };
    }),
  );
  return toGroups(thinned, width);
}

/** A line chart's points, in the order of x. No line is drawn across a gap. */
export async function lines(plotting: Plotting): Promise<Group[]> {
  const { isContinuous, xField, aggregates, rows } = plotting;
  const position = isContinuous ? positionOf(xField!.type) : '0';
  const placed = `abs(p) <= ${plotting.bind('number', Number.MAX_VALUE)}`;
  const groups = `(SELECT * FROM (SELECT x, ${position} AS p, ${aggregates} FROM ${rows} GROUP BY x) WHERE ${placed})`;
  const first = await plotting.ask(`SELECT * FROM ${groups} ORDER BY x LIMIT ${MOST_POINTS + 1}`);
  if (first.length > MOST_POINTS && isContinuous) return thinnedLines(plotting, groups);
  if (first.length > MOST_POINTS) {
    first.pop();
    const all = formatCount(await plotting.countDistinct(plotting.x));
    plotting.notes.push(
      `Shows the first ${formatCount(MOST_POINTS)} of ${all} values of ${plotting.chart.x}.`,
    );
  }
  plotting.noteMerging(Math.max(0, ...first.map((row) => Number(row.at(-1)))));

  const found = first.map((row): Group => ({ x: row[0]!, values: row.slice(2, -1).map(valueOf) }));
  const ordered = (!isContinuous && (await plotting.inResultOrder(found, false))) || found;
  const positions = first.map((row, i) => (isContinuous ? Number(row[1]) : i));
  return toGroups(wholeLines(plotting, ordered, positions));
}
