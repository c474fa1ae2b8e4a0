import { WeightedChoice } from './random.ts';
import { encodeField } from './row-writer.ts';
import type { SampleGenerator } from './sample.ts';

/** The mean and the deviation of each measure. */
const HABITS = [
  { share: 45, visits: [22, 7], basket: [32, 9], online: [25, 8], items: [6, 1.6] },
  { share: 33, visits: [88, 14], basket: [44, 10], online: [14, 4], items: [9, 2.4] },
  { share: 22, visits: [42, 10], basket: [108, 17], online: [62, 11], items: [24, 5] },
];

/** One row for each shopper, drawn from three habits that k-means can find again. */
export const shoppers: SampleGenerator = {
  fileName: 'shoppers.csv',
  rows: 200_000,
  header: 'shopper,visits_per_year,average_basket,online_percent,items_per_visit',
  types: ['text', 'integer', 'number', 'number', 'number'],
  start(out, random) {
    const prefix = encodeField('S-');
    const choice = new WeightedChoice(HABITS.map((habit) => habit.share));
    const around = (measure: number[]) => measure[0]! + measure[1]! * random.bell();
    return (row) => {
      const habit = HABITS[choice.pick(random)]!;
      out
        .bytes(prefix)
        .integer(100_001 + row)
        .next();
      out.integer(Math.round(around(habit.visits))).next();
      out.decimal(around(habit.basket), 2).next();
      if (!random.chance(0.003)) out.decimal(around(habit.online), 1);
      out.next().decimal(around(habit.items), 1);
    };
  },
};
