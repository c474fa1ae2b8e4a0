import type { SampleGenerator } from './sample.ts';

const LINKS_PER_PAGE = 10;

/** One row for each link between numbered pages, of which the first are the most linked to. A few lead nowhere. */
export const links: SampleGenerator = {
  fileName: 'links.csv',
  rows: 100_000,
  header: 'source,target,clicks',
  types: ['integer', 'integer', 'integer'],
  start(out, random, rows) {
    const pages = Math.ceil(rows / LINKS_PER_PAGE);
    return () => {
      out.integer(random.below(pages)).next();
      if (!random.chance(0.002)) out.integer(random.skewed(pages));
      out.next().integer(1 + random.skewed(50));
    };
  },
};
