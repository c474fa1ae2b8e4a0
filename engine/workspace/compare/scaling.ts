import { differencesBetween } from '../../model/comparison-differences.ts';
import { differOnlyInWorkers } from '../../model/comparison-variants.ts';
import type { Scaling, VariantResult } from '../../model/comparison.ts';
import { breakdownOf } from '../../model/run-state/index.ts';
import { maxBy } from '../../model/statistics.ts';

/**
 * Sets a variant beside its peer with the fewest workers. With k times the workers, each part of
 * the peer's time would ideally take 1/k as long, so the parts of `lost` add up to the median
 * less the ideal time.
 */
export function scalingOf(variant: VariantResult, all: VariantResult[]): Scaling | undefined {
  if (variant.engine !== 'local') return undefined;
  const sameWork = (other: VariantResult) =>
    !variant.work ||
    differencesBetween(other, variant).every((name) =>
      /^(workers|running sequentially)$/.test(name),
    );
  const fewer = all.filter(
    (other) => other.engine === 'local' && other.workers < variant.workers && sameWork(other),
  );
  const peers = fewer.filter((other) => differOnlyInWorkers(other.settings, variant.settings));
  const peer =
    maxBy(peers, (other) => -other.workers) ?? fewer.find((other) => other.settings.sequential);
  // Runs that gave different results did not do the same work.
  if (!peer || [peer, variant].some(({ result }) => result.match === 'different')) return undefined;

  // A sequential run is one task, so all of it is work that the others hope to share.
  const shared = peer.settings.sequential
    ? breakdownOf((part) => (part === 'workMs' ? peer.medianMs : 0))
    : peer.breakdown;
  const idealSpeedup = variant.workers / peer.workers;
  const speedup = peer.medianMs / variant.medianMs;
  return {
    against: all.indexOf(peer),
    speedup,
    idealSpeedup,
    efficiency: speedup / idealSpeedup,
    lost: breakdownOf((part) => variant.breakdown[part] - shared[part] / idealSpeedup),
  };
}
