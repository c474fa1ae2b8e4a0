import { refuse } from '../../sql/refusal.ts';
import { castTo } from '../../expressions/index.ts';
import { isNumeric } from '../../model/data-type.ts';
import type { Job, Parameter } from '../../model/job.ts';
import { K_MEANS_OPTIONS, looksLikeId } from '../../model/k-means.ts';
import type { Notice } from '../../model/notice.ts';
import { typeWord, type SqlField } from '../../model/sql-type.ts';
import { reference } from '../../plan/logical/columns.ts';
import type { PlanField } from '../../plan/logical/logical.ts';
import { project } from '../../plan/logical/nodes.ts';
import { uniqueNames } from '../../sql/bind/scope.ts';
import { listNames, quoted, suggest } from '../../sql/near-miss.ts';
import { tokenize } from '../../sql/parse/lexer.ts';
import { inputOf, type PlanInputs, type PlannedJob } from '../kind.ts';
import { findField } from '../match-roles.ts';
import { ParameterValues, refuseValue } from '../parameters.ts';

/** Its query gives the features, as numbers, and then any other columns that assignments keep. */
export interface KMeansPlan extends PlannedJob {
  features: string[];
  scale: boolean;
  maxK: number;
  k: number;
  centroids?: number[][];
  iterations: number;
  seed: number;
}

const MAX_CLUSTERS = 10_000;

/** A header may give these other defaults and descriptions, but not other types. */
const SETTINGS: Record<string, Parameter> = {
  features: { type: 'json' },
  k: { type: 'integer', default: 3, min: 1, max: MAX_CLUSTERS },
  centroids: { type: 'json' },
  iterations: { type: 'integer', default: 20, min: 1, max: 10_000 },
  seed: { type: 'integer', default: 1, min: -(2 ** 31), max: 2 ** 32 - 1 },
  ...K_MEANS_OPTIONS,
};

function declaredSettings({ header }: Job): Record<string, Parameter> {
  const names = Object.keys(SETTINGS);
  for (const name of Object.keys(header.params).filter((name) => !names.includes(name))) {
    refuse(`K-means has no parameter ${quoted(name)}. ${suggest(name, names, 'parameters')}`);
  }
  return Object.fromEntries(
    Object.entries(SETTINGS).map(([name, setting]) => {
      return [name, { ...setting, default: header.params[name]?.default ?? setting.default }];
    }),
  );
}

const isUnstated = (given: unknown) => given === null || (Array.isArray(given) && !given.length);

function chooseFeatures(fields: PlanField[], given: unknown): PlanField[] {
  const numeric = fields.filter((field) => isNumeric(field.type));
  if (isUnstated(given)) {
    if (numeric.length > 0) return numeric;
    refuse(
      'K-means needs a column of numbers, and there is none. --read type.HEADER=number makes one.',
    );
  }
  if (!Array.isArray(given) || !given.every((name) => typeof name === 'string')) {
    refuseValue('features', 'a list of column names, such as ["width", "height"]', given);
  }
  const names = numeric.map((field) => field.name);
  const features = given.map((name) => {
    const field = findField(fields, name);
    if (!field)
      refuse(`There is no column ${quoted(name)}. ${suggest(name, names, 'numeric columns')}`);
    if (isNumeric(field.type)) return field;
    const advice = `Leave it out, or set its type with --read "type.${field.name}=number".`;
    refuse(
      `The feature ${quoted(field.name)} was read as ${typeWord(field.type)}, not as numbers. ${advice}`,
    );
  });
  if (new Set(features).size < features.length) refuseValue('features', 'without repeats', given);
  return features;
}

/** Features that were named are used as they are, and so are those that given centroids have a place for. */
function withoutIds(all: PlanField[], values: Record<string, unknown>): [PlanField[], Notice[]] {
  const ids = all.filter(({ name, type }) => looksLikeId({ name, type: typeWord(type) }));
  const [first] = Array.isArray(values.centroids) ? (values.centroids as unknown[]) : [];
  const placed = Array.isArray(first) && first.length === all.length;
  if (ids.length === 0 || !isUnstated(values.features) || placed) return [all, []];
  const named = `${listNames(ids.map(({ name }) => name))} ${ids.length > 1 ? 'are named like ids' : 'is named like an id'}`;
  if (values.skip_ids && ids.length < all.length) {
    const message = `${named}, and so left out of the features. Name the features to choose others.`;
    return [all.filter((field) => !ids.includes(field)), [{ code: 'ids-left-out', message }]];
  }
  const message = `${named}, yet clustered on. Name the features to choose others.`;
  return [all, [{ code: 'ids-as-features', message }]];
}

function checkCentroids(given: unknown, features: SqlField[]): number[][] | undefined {
  if (given === null) return undefined;
  const isPoint = (point: unknown): point is number[] =>
    Array.isArray(point) && point.length === features.length && point.every(Number.isFinite);
  if (
    Array.isArray(given) &&
    given.length > 0 &&
    given.length <= MAX_CLUSTERS &&
    given.every(isPoint)
  ) {
    return given;
  }
  const names = features.map((field) => field.name).join(', ');
  refuseValue(
    'centroids',
    `a list of points, each a list of ${features.length} numbers (${names})`,
    given,
  );
}

/** Rows with missing values stay in: the run leaves them without a cluster, and says so. */
export function planKMeans(job: Job, inputs: PlanInputs): KMeansPlan {
  const input = inputOf(inputs);
  const [first] = tokenize(job.source, job.bodyOffset);
  if (first!.kind !== 'end') {
    const span = { start: first!.start, end: job.source.length };
    refuse('A k-means job is only a header. Its settings go under params.', span);
  }
  const settings = declaredSettings(job);
  const parameters = new ParameterValues(settings, inputs.params);
  parameters.refuseUnused();
  const values = parameters.json();

  const [features, notices] = withoutIds(chooseFeatures(input.fields, values.features), values);
  const centroids = checkCentroids(values.centroids, features);
  const k = centroids?.length ?? Number(values.k);
  if (k !== values.k && values.k !== settings.k!.default) {
    refuse(
      `k is ${Number(values.k)}, but ${k} centroids are given. Leave k out, or make them agree.`,
    );
  }
  const names = uniqueNames(['cluster', 'size', ...features.map((field) => field.name)]);
  const numbers = features.map((f) => castTo(reference(f), 'number'));
  const others = values.keep_columns ? input.fields.filter((f) => !features.includes(f)) : [];
  const columns = uniqueNames(['cluster', ...names.slice(2), ...others.map(({ name }) => name)]);
  return {
    root: project(input, [...numbers, ...others.map(reference)], columns.slice(1)),
    subqueries: [],
    notices,
    features: features.map(({ name }) => name),
    scale: values.scale === true,
    maxK: Number(values.max_k),
    k,
    ...(centroids && { centroids }),
    iterations: Number(values.iterations),
    seed: Number(values.seed),
    fields: names.map((name, i) => ({ name, type: i < 2 ? 'integer' : 'number' })),
  };
}
