import { expect, it } from 'vitest';
import { plan } from '../../../test/planned.ts';

it('takes no column through a limit that is not read after it', () => {
  expect(plan('SELECT n + 1 FROM (SELECT explode(sequence(1, id)) AS n FROM sales) LIMIT 3'))
    .toMatchInlineSnapshot(`
    "
    project n + 1
      limit 3
        project n
          explode sequence(1, id)
            project sequence(1, id)
              scan sales [id]
    "
  `);
});
