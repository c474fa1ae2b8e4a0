/*---
title: Customer loyalty, as a script
description: Sums up each customer in one map and reduce, and counts invalid dates. Unlike the SQL job it has no rank, and counts every year unless one is stated.
sample: orders
roles:
  customer:
    description: Who bought
    aliases: [customer id, customer number, client id, client, customer name]
  segment:
    description: The kind of customer
    type: text
    aliases: [customer segment, market segment, customer type]
  order_date:
    description: When the order was placed. Values that are not dates are counted, not refused.
    aliases: [date, purchase date, invoice date]
  order_id:
    description: The order that the row belongs to
    aliases: [order, order number, invoice, invoice number, invoice no]
  sales:
    description: What the row sold for
    type: number
    aliases: [amount, revenue, total, price]
params:
  year:
    description: The year whose purchases are counted. Unstated, every year, because a reducer sees one customer and cannot know the latest year in the data.
    type: integer
chart: { kind: scatter, x: order_count, y: [total_sales] }
---*/
type Id = string | number;

interface Purchase {
  customer: Id | null;
  segment: string | null;
  order_date: Id | null;
  order_id: Id | null;
  sales: number | null;
}

/** One purchase and many have the same shape, so `combine` can run any number of times. */
interface Summary {
  segments: string[];
  orders: Id[];
  sales: number | null;
  purchases: number;
}

interface Context {
  params: { year: number | null };
  count(counter: string, amount?: number): void;
}

function exists(year: number, month: number, day: number) {
  const february = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return day >= 1 && day <= [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1];
}

/** A column of dates arrives as 2024-03-27. One with other values in it arrives as it was written. */
function yearOf(date: Id | null) {
  const parts = /^(\d+)[-/.](\d\d?)[-/.](\d+)/.exec(String(date));
  if (!parts) return undefined;
  const [first, middle, last] = [+parts[1], +parts[2], +parts[3]];
  if (first > 999) return exists(first, middle, last) ? first : undefined;
  return last > 999 && (exists(last, middle, first) || exists(last, first, middle))
    ? last
    : undefined;
}

export function map(
  row: Purchase,
  emit: (customer: Id | null, summary: Summary) => void,
  { params, count }: Context,
) {
  const year = yearOf(row.order_date);
  count('invalid dates', year === undefined ? 1 : 0);
  emit(row.customer, {
    segments: row.segment === null ? [] : [row.segment],
    orders: row.order_id === null ? [] : [row.order_id],
    sales: row.sales,
    purchases: year !== undefined && year === (params.year ?? year) ? 1 : 0,
  });
}

export function combine(customer: Id | null, summaries: Iterable<Summary>): Summary {
  const segments = new Set<string>();
  const orders = new Set<Id>();
  let sales: number | null = null;
  let purchases = 0;
  for (const summary of summaries) {
    for (const segment of summary.segments) segments.add(segment);
    for (const order of summary.orders) orders.add(order);
    if (summary.sales !== null) sales = (sales ?? 0) + summary.sales;
    purchases += summary.purchases;
  }
  return { segments: [...segments], orders: [...orders], sales, purchases };
}

/** As SQL sorts text. JavaScript's own order puts an emoji before some letters. */
function byCodePoint(a: string, b: string) {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

export function reduce(
  customer: Id | null,
  summaries: Iterable<Summary>,
  emit: (row: object) => void,
) {
  const { segments, orders, sales, purchases } = combine(customer, summaries);
  emit({
    customer,
    segments: segments.sort(byCodePoint).join(', '),
    segment_count: segments.length,
    order_count: orders.length,
    // Rounded, so that the order in which the amounts were added leaves no trace.
    total_sales: sales === null ? null : Math.round(sales * 1e6) / 1e6,
    purchases_in_year: purchases,
  });
}
