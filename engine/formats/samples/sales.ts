import { products } from './products.ts';
import { WeightedChoice } from './random.ts';
import { encodeField } from './row-writer.ts';
import { daysOf, placeNames, trade, type SampleGenerator } from './sample.ts';

/** One row for each sale of a chain of shops. */
export const sales: SampleGenerator = {
  fileName: 'sales.csv',
  rows: 200_000,
  header: 'sale_id,date,city,product,category,channel,quantity,price',
  types: ['integer', 'date', 'text', 'text', 'text', 'text', 'integer', 'number'],
  start(out, random) {
    const days = daysOf(2021, 2025);
    const cities = placeNames(40).map(encodeField);
    const channels = ['shop', 'online', 'phone'].map(encodeField);
    const catalogue = products();
    const dayChoice = new WeightedChoice(days.map(trade));
    const cityChoice = WeightedChoice.byRank(cities.length, 2);
    const productChoice = WeightedChoice.byRank(catalogue.length, 4);
    const channelChoice = new WeightedChoice([55, 38, 7]);
    return (row) => {
      const product = catalogue[productChoice.pick(random)]!;
      const quantity = 1 + random.skewed(4);
      out.integer(10_000_001 + row).next();
      out.bytes(days[dayChoice.pick(random)]!.text).next();
      out.bytes(cities[cityChoice.pick(random)]!).next();
      out.bytes(product.name).next().bytes(product.category).next();
      if (!random.chance(0.02)) out.bytes(channels[channelChoice.pick(random)]!);
      out.next().integer(quantity).next();
      if (!random.chance(0.002)) out.decimal(product.price * quantity * random.spread(0.1), 2);
    };
  },
};
