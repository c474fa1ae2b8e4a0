/*---
title: Word count
description: Counts how often each word occurs, in a text file or in one column of a table.
sample: text
roles:
  text:
    description: The column to read. Unstated, the file is read as lines.
    type: text
    lines: true
params:
  lowercase:
    description: Count "The" and "the" as one word.
    type: boolean
    default: false
  strip_punctuation:
    description: Count "end." and "end" as one word.
    type: boolean
    default: false
chart: { kind: bar, x: word, y: [count] }
---*/
-- Counting comes first, so that each spelling is cleaned once and not every time it occurs.
WITH spellings AS (
  SELECT spelling, count(*) AS count
  FROM (SELECT explode(split(text, r'\s+')) AS spelling FROM input)
  GROUP BY spelling
),
stripped AS (
  SELECT if(:strip_punctuation, regexp_replace(spelling, r'[\p{P}\p{Punct}]', ''), spelling) AS bare, count
  FROM spellings
)
SELECT if(:lowercase, lower(bare), bare) AS word, sum(count) AS count
FROM stripped
WHERE bare <> ''
GROUP BY word
ORDER BY count DESC, word
