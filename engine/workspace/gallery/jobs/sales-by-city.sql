/*---
title: Sales by city
description: Adds up the sales of each city, over all years or in one.
sample: sales
roles:
  date:
    description: When the sale was made
    type: date
    aliases: [sale date, order date, day, sold on]
  city:
    description: Where the sale was made
    aliases: [town, location, store]
  price:
    description: What it sold for
    type: number
    aliases: [sales, amount, revenue, total]
params:
  year:
    description: The only year to count. Unstated, all years.
    type: integer
chart: { kind: bar, x: city, y: [total] }
---*/
SELECT city, sum(price) AS total
FROM input
WHERE :year IS NULL OR year(date) = :year
GROUP BY city
ORDER BY total DESC, city
