/*---
title: Average price
description: The mean price of each kind of room in each neighbourhood, among well-reviewed listings.
sample: listings
roles:
  neighbourhood:
    description: Where the listing is
    aliases: [neighborhood, district, area]
  room_type:
    description: The kind of room
    aliases: [room, property type, type]
  price:
    description: The price of one night
    type: number
    aliases: [nightly price, rate]
  reviews:
    description: How many reviews the listing has
    type: number
    aliases: [number of reviews, review count]
params:
  min_reviews:
    description: Listings with fewer reviews are left out.
    type: integer
    default: 10
    min: 0
chart: { kind: bar, x: neighbourhood, y: [average_price], series: room_type }
---*/
SELECT neighbourhood, room_type, avg(price) AS average_price, count(*) AS listings
FROM input
WHERE reviews >= :min_reviews
GROUP BY neighbourhood, room_type
ORDER BY neighbourhood, room_type
