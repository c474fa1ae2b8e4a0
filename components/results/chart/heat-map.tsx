import { useWidth } from '@/components/ui/use-width.ts';
import { seriesColor } from '@/components/ui/palette.ts';
import { cellText } from '../cell-text.ts';
import { MUTED, numberTick, shorten } from './axes.ts';
import { isLogarithmic } from './chart-data.ts';
import { Figure } from './figure.tsx';
import { labelRoom, SideLabel, textWidth } from './label-axis.tsx';
import { figureOf, labelTitle, valueTitle, type PlotProps } from './plot-props.ts';

const ROW = 24;
const FAINTEST = 0.1;
const KEY_STEPS = [0, 0.25, 0.5, 0.75, 1];

/** A row for each series and a column for each value of x. The stronger the colour, the larger the value. */
export function HeatMap(props: PlotProps) {
  const { chart, series, groups } = props;
  const [frame, width] = useWidth<HTMLDivElement>();
  const [scaled, unscaled] = isLogarithmic(chart) ? [Math.log, Math.exp] : [Number, Number];
  const all = groups.flatMap(({ values }) =>
    values.flatMap((value) => (value === null ? [] : scaled(value))),
  );
  const [least, most] = all.length > 0 ? [Math.min(...all), Math.max(...all)] : [0, 0];
  const opacity = (share: number) => FAINTEST + (1 - FAINTEST) * share;
  const key = [...new Set(KEY_STEPS.map((share) => (most > least ? share : 1)))].map((share) => ({
    label: numberTick(Number(unscaled(least + share * (most - least)).toPrecision(3))),
    color: `color-mix(in srgb, ${seriesColor(0)} ${100 * opacity(share)}%, transparent)`,
  }));

  const room = labelRoom(
    series.map(({ label }) => label),
    width,
  );
  const column = Math.max(0, width - room) / groups.length;
  const labels = groups.map(({ label }) => shorten(label, 16));
  const widest = Math.max(0, ...labels.map(textWidth));
  const turned = widest + 6 > column;
  const every = turned ? Math.ceil(16 / (column || 1)) : 1;
  const bottom = series.length * ROW + 8;
  const height = bottom + (turned ? widest : 14) + 24;
  return (
    <Figure {...figureOf(props)} legend={key}>
      <div ref={frame}>
        <svg
          role="img"
          aria-label={`Cells of ${valueTitle(chart)}`}
          width="100%"
          height={height}
          viewBox={`0 0 ${width} ${height}`}
        >
          {series.map(({ label }, row) => (
            <SideLabel key={row} x={room - 8} y={(row + 0.5) * ROW} label={label} room={room} />
          ))}
          {groups.map(({ label, values }, i) => (
            <g key={i} transform={`translate(${room + i * column})`}>
              {values.map(
                (value, row) =>
                  value !== null && (
                    <rect
                      key={row}
                      y={row * ROW}
                      width={column > 6 ? column - 1 : column}
                      height={ROW - 1}
                      fill={seriesColor(0)}
                      fillOpacity={opacity(
                        most > least ? (scaled(value) - least) / (most - least) : 1,
                      )}
                    >
                      <title>{`${series[row]!.label}, ${label}: ${cellText(value, 'number')}`}</title>
                    </rect>
                  ),
              )}
              {i % every === 0 && (
                <text
                  {...MUTED}
                  dy={turned ? '0.35em' : '0.8em'}
                  textAnchor={turned ? 'end' : 'middle'}
                  transform={`translate(${column / 2} ${bottom}) rotate(${turned ? -90 : 0})`}
                >
                  {labels[i]}
                </text>
              )}
            </g>
          ))}
          <text {...MUTED} x={(room + width) / 2} y={height - 4} textAnchor="middle">
            {labelTitle(chart)}
          </text>
        </svg>
      </div>
    </Figure>
  );
}
