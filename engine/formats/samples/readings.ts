import { WeightedChoice } from './random.ts';
import { encodeField } from './row-writer.ts';
import { daysOf, placeNames, type SampleGenerator } from './sample.ts';

/** From midwinter at -1 to midsummer at 1, month by month. */
const SEASON = [-1, -0.85, -0.5, 0, 0.5, 0.85, 1, 0.9, 0.5, 0, -0.5, -0.9];

/** Weather stations' readings, in date order. Each station has its own climate and odd years. */
export const readings: SampleGenerator = {
  fileName: 'readings.csv',
  rows: 300_000,
  header: 'station,date,hour,temperature,humidity,wind_speed',
  types: ['text', 'date', 'integer', 'number', 'integer', 'number'],
  start(out, random, rows) {
    const days = daysOf(2010, 2025);
    const stations = placeNames(8, 100).map((name, i) => ({
      name: encodeField(name),
      mean: 3 + ((i * 3) % 8) * 2.1,
      swing: 5 + random.next() * 7,
      byYear: Array.from({ length: 17 }, (_, year) => year * 0.05 + random.bell() * 0.45),
    }));
    const stationChoice = WeightedChoice.byRank(stations.length, 3);
    return (row) => {
      const day = days[Math.floor((row / rows) * days.length)]!;
      const station = stations[stationChoice.pick(random)]!;
      const hour = random.below(24);
      const climate = station.mean + station.byYear[Math.floor(day.age)]!;
      const warmth = station.swing * SEASON[day.month - 1]! + 3 - Math.abs(hour - 14) / 2;
      out.bytes(station.name).next().bytes(day.text).next().integer(hour).next();
      if (!random.chance(0.015)) out.decimal(climate + warmth + random.bell() * 3, 1);
      out.next();
      if (!random.chance(0.03))
        out.integer(Math.min(100, Math.round(70 - warmth + random.bell() * 9)));
      out.next().decimal(4 * random.spread(0.6), 1);
    };
  },
};
