/*---
title: Customer loyalty
description: Ranks customers by what they spent, with their segments, orders and purchases in one year.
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
    description: When the order was placed
    type: date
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
    description: The year whose purchases are counted. Unstated, the latest in the data.
    type: integer
chart: { kind: scatter, x: order_count, y: [total_sales] }
---*/
SELECT
  row_number() OVER (ORDER BY sum(sales) DESC, customer) AS rank,
  customer,
  array_join(sort_array(collect_set(segment)), ', ') AS segments,
  size(collect_set(segment)) AS segment_count,
  count(DISTINCT order_id) AS order_count,
  sum(sales) AS total_sales,
  count(*) FILTER (
    WHERE year(order_date) = coalesce(:year, (SELECT year(max(order_date)) FROM input))
  ) AS purchases_in_year
FROM input
GROUP BY customer
ORDER BY rank
