import { products } from './products.ts';
import { WeightedChoice } from './random.ts';
import { encodeField } from './row-writer.ts';
import { daysOf, trade, type SampleGenerator } from './sample.ts';

const SEGMENTS = ['Consumer', 'Small Business', 'Consumer', 'Corporate', 'Home Office'];
const REGIONS = ['Coast', 'Capital', 'Lakes', 'Plains', 'Highlands', 'Islands'];
const ROWS_PER_CUSTOMER = 100;

/** One row for each line of an order. A customer has one region and, mostly, one segment. */
export const orders: SampleGenerator = {
  fileName: 'orders.csv',
  rows: 160_000,
  header: 'Order ID,Order Date,Customer ID,Segment,Region,Product,Quantity,Discount,Sales',
  types: ['integer', 'date', 'text', 'text', 'text', 'text', 'integer', 'number', 'number'],
  start(out, random, rows) {
    const days = daysOf(2022, 2025);
    const [segments, regions] = [SEGMENTS.map(encodeField), REGIONS.map(encodeField)];
    const catalogue = products();
    const prefix = encodeField('C-');
    const dayChoice = new WeightedChoice(days.map(trade));
    const productChoice = WeightedChoice.byRank(catalogue.length, 4);
    const regionChoice = WeightedChoice.byRank(regions.length, 2);
    const customers = Math.max(20, Math.round(rows / ROWS_PER_CUSTOMER));
    const regionOf = Uint8Array.from({ length: customers }, () => regionChoice.pick(random));
    let [order, linesLeft, day, customer, segment] = [500_000, 0, 0, 0, 0];
    return () => {
      if (linesLeft-- === 0) {
        order++;
        linesLeft = random.skewed(5);
        day = dayChoice.pick(random);
        // Customers with low numbers come back far more often than the rest.
        customer = random.below(random.chance(0.26) ? Math.ceil(customers / 10) : customers);
        customer = random.chance(0.5) ? customer : random.below(customer + 1);
        segment = (customer + (random.chance(0.02) ? 1 + random.below(3) : 0)) % segments.length;
      }
      const product = catalogue[productChoice.pick(random)]!;
      const quantity = 1 + random.skewed(segment === 3 ? 12 : 5);
      const discount = random.chance(0.3) ? 0.05 * (1 + random.below(4)) : 0;
      out.integer(order).next().bytes(days[day]!.text).next();
      out
        .bytes(prefix)
        .integer(10_001 + ((customer * 7919) % customers))
        .next();
      if (!random.chance(0.005)) out.bytes(segments[segment]!);
      out.next().bytes(regions[regionOf[customer]!]!).next();
      out.bytes(product.name).next().integer(quantity).next();
      if (discount > 0) out.decimal(discount, 2);
      out.next().decimal(product.price * quantity * (1 - discount), 2);
    };
  },
};
