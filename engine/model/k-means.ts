import type { Field } from './data-type.ts';
import type { Parameter } from './job.ts';

/** What k-means gives besides its centroids. */
export const K_MEANS_RESULTS = ['assignments', 'iterations', 'costs'] as const;

/** These are off in a job file that does not state them, so that its results stay as they were. */
export const K_MEANS_OPTIONS = {
  scale: {
    description: 'Divides each feature by its standard deviation, so that all count alike.',
    type: 'boolean',
    default: false,
  },
  skip_ids: {
    description: 'Where no features are named, leaves out columns that are named like ids.',
    type: 'boolean',
    default: false,
  },
  keep_columns: {
    description: "Gives the assignments the rows' other columns too.",
    type: 'boolean',
    default: false,
  },
  max_k: {
    description: 'Also measures the cost of every k up to this one, to help choose. 0 is none.',
    type: 'integer',
    default: 0,
    min: 0,
    max: 20,
  },
} satisfies Record<string, Parameter>;

/** What forms and notebooks begin with. */
export const K_MEANS_FOR_ANALYSIS = { scale: true, skip_ids: true, keep_columns: true, max_k: 8 };

const ID = /(^| )(id|uuid|guid)$|^id |^(customer|user|order|product|item|row|store|account)id$/;
/** These can also name a measure, such as a price index, which is seldom whole. */
const WHOLE_ID =
  /(^| )(key|code|zip|zipcode|postcode)$| (no|nr|number)$|^(index|idx|row|#|unnamed.*)$/;

/** Whether a column's numbers, by its name, tell rows apart and measure nothing. */
export function looksLikeId({ name, type }: { name: string; type: Field['type'] }): boolean {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[\s_.-]+/g, ' ')
    .trim()
    .toLowerCase();
  return ID.test(words) || (type === 'integer' && WHOLE_ID.test(words));
}
