import { describe, expect, it } from 'vitest';
import { plan } from '../../../test/planned.ts';

describe('regrouping', () => {
  it('does not group again by the same key', () => {
    const printed = plan(
      'SELECT city, sum(n) AS n FROM (SELECT city, count(*) AS n FROM sales GROUP BY city) GROUP BY city',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      project city, n
        aggregate count(*) by city
          scan sales [city]
      "
    `);
  });

  it('drops a DISTINCT under aggregates that ignore repeats', () => {
    const printed = plan(
      'SELECT city, max(day) FROM (SELECT DISTINCT city, day FROM sales) GROUP BY city',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      aggregate max(day) by city
        scan sales [city, day]
      "
    `);
  });

  it('keeps a DISTINCT under a count', () => {
    const printed = plan(
      'SELECT city, count(*) FROM (SELECT DISTINCT city, day FROM sales) GROUP BY city',
    );
    expect(printed).toMatchInlineSnapshot(`
      "
      aggregate count(*) by city
        project city
          aggregate by city, day
            scan sales [city, day]
      "
    `);
  });
});
