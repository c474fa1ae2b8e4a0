import { describe, expect, it } from 'vitest';
import { plan, YEAR } from '../../../test/planned.ts';

describe('folding constants', () => {
  it('drops a filter on a parameter that is not set, and its column', () => {
    const printed = plan(`${YEAR} SELECT city FROM sales WHERE :year IS NULL OR year(day) = :year`);
    expect(printed).toMatchInlineSnapshot(`
      "
      scan sales [city]
      "
    `);
  });

  it('keeps the test when the parameter is set', () => {
    const printed = plan(
      `${YEAR} SELECT city FROM sales WHERE :year IS NULL OR year(day) = :year`,
      { params: { year: 2024 } },
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project city
        filter cast(year(day) AS integer) = 2024
          scan sales [city, day]
      "
    `);
  });

  it('drops a subquery that a parameter makes needless', () => {
    const printed = plan(
      `${YEAR} SELECT coalesce(:year, (SELECT max(id) FROM sales)) AS y, (SELECT min(key) FROM shops) AS k`,
      { params: { year: 2024 } },
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project 2024 AS y, (subquery 1) AS k
        values 1 × []
      subquery 1
        aggregate min(key)
          scan shops [key]
      "
    `);
  });

  it('picks the branch of CASE, and leaves an error to the run', () => {
    const printed = plan(
      'SELECT CASE WHEN 1 > 2 THEN id WHEN 2 > 1 THEN shop END AS a, if(id > 0, 1 / 0, 2 * 3) AS b FROM sales',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project shop AS a, CASE WHEN id > 0 THEN 1 / 0 ELSE 6 END AS b
        scan sales [id, shop]
      "
    `);
  });

  it('leaves work of any size to the workers', () => {
    const printed = plan("SELECT 'aaa' RLIKE '(a+)+b' AS a, length(repeat('x', 1000000)) AS b");
    expect(printed).toMatchInlineSnapshot(`
      "
      project 'aaa' RLIKE '(a+)+b' AS a, length(repeat('x', 1000000)) AS b
        values 1 × []
      "
    `);
  });
});
