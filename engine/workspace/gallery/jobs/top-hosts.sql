/*---
title: Top hosts
description: The hosts with the most listings in each neighbourhood. A repeated row counts once.
sample: listings
roles:
  neighbourhood:
    description: Where the listing is
    aliases: [neighborhood, district, area]
  host:
    description: Whose listing it is
    aliases: [host id, owner id, owner, host name]
params:
  n:
    description: How many hosts to keep in each neighbourhood.
    type: integer
    default: 3
    min: 1
chart: { kind: bar, x: neighbourhood, y: [listings], series: rank }
---*/
WITH counted AS (
  SELECT neighbourhood, host, count(*) AS listings
  FROM (SELECT DISTINCT * FROM input)
  GROUP BY neighbourhood, host
),
ranked AS (
  SELECT
    neighbourhood,
    row_number() OVER (PARTITION BY neighbourhood ORDER BY listings DESC, host) AS rank,
    host,
    listings
  FROM counted
)
SELECT *
FROM ranked
WHERE rank <= :n
ORDER BY neighbourhood, rank
