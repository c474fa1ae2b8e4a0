/*---
title: Best and worst regions
description: Totals the sales of each region, and marks the highest and the lowest.
sample: orders
roles:
  region:
    description: Where the sale was made
    aliases: [territory, area, market, state, country]
  sales:
    description: What the row sold for
    type: number
    aliases: [amount, revenue, total, price]
chart: { kind: bar, x: region, y: [total_sales] }
---*/
WITH totals AS (
  SELECT region, sum(sales) AS total_sales
  FROM input
  GROUP BY region
)
SELECT
  region,
  total_sales,
  CASE total_sales
    WHEN max(total_sales) OVER () THEN 'max'
    WHEN min(total_sales) OVER () THEN 'min'
  END AS extreme
FROM totals
ORDER BY total_sales DESC, region
