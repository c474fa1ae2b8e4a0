/*---
title: Yearly statistics
description: Sums up a measurement for each place and year, from its range to its median.
sample: readings
roles:
  location:
    description: Where it was measured
    aliases: [station, site, place, sensor, city]
  date:
    description: When it was measured
    type: date
    aliases: [day, time, timestamp, measured on, measured at]
  value:
    description: The measurement
    type: number
    aliases: [reading, measurement, temperature, level]
chart: { kind: line, x: year, y: [mean], series: location }
---*/
SELECT
  location,
  year(date) AS year,
  count(value) AS count,
  min(value) AS min,
  max(value) AS max,
  avg(value) AS mean,
  stddev_samp(value) AS stddev,
  median(value) AS median,
  percentile_approx(value, 0.5) AS lower_median
FROM input
GROUP BY location, year(date)
ORDER BY location, year
