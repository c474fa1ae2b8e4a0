import { differencesBetween } from '../../model/comparison-differences.ts';
import { LOSS_CAUSES } from '../../model/comparison-variants.ts';
import type { VariantResult } from '../../model/comparison.ts';
import { formatDuration, formatPercent, formatRatio, plural } from '../../model/figures.ts';
import { TIME_PARTS } from '../../model/run-state/index.ts';
import { maxBy } from '../../model/statistics.ts';
import { TOLERANCE } from './tolerance.ts';
import { differenceOf } from './timing.ts';

/** Below this, a run is mostly the fixed cost of planning and handing out tasks. */
const BRIEF_MS = 50;
const GOOD_EFFICIENCY = 0.85;
/** The slowest repeat over the fastest. */
const UNSTEADY = 2;

/** A variant's name for the middle of a sentence. Words with capitals of their own keep them. */
export function inSentence(label: string): string {
  return /^(Spark|\S+[A-Z])/.test(label) ? label : label.charAt(0).toLowerCase() + label.slice(1);
}

function mainLoss({ scaling }: VariantResult): string {
  if (!scaling || scaling.against !== 0 || scaling.efficiency >= GOOD_EFFICIENCY) return '';
  return LOSS_CAUSES[maxBy(TIME_PARTS, (part) => scaling.lost[part])!].name;
}

/** The label of a past run may begin with a name that a person gave, and may be a list. */
function nameOf({ label, work }: VariantResult, opening = false): string {
  if (work) return label.includes(',') ? `“${label}”` : label;
  return opening ? label : inSentence(label);
}

function whatDiffers(best: VariantResult, baseline: VariantResult): string {
  if (!best.work) return '';
  const [last, ...others] = differencesBetween(best, baseline).toReversed();
  if (!last) return '; nothing that was recorded sets them apart';
  if (others.length === 0) return `; they differ only in ${last}`;
  return `; they differ in ${others.toReversed().join(', ')} and ${last}, so no one cause can be named`;
}

/** One sentence on the variant that did best against the baseline. */
export function verdictOf(variants: VariantResult[]): string {
  const baseline = variants[0]!;
  const others = variants.slice(1);
  const faster = others.filter((variant) => variant.difference === 'faster');
  const best = maxBy(faster.length > 0 ? faster : others, (variant) => variant.speedup)!;
  const [name, baseName] = [nameOf(best, true), nameOf(baseline)];
  const times = `${formatDuration(best.medianMs)} against ${formatDuration(baseline.medianMs)}`;
  const loss = mainLoss(best);

  if (best.difference === 'unknown') {
    return `${name} took ${times} for ${baseName}, from one run each${whatDiffers(best, baseline)}.`;
  }
  if (best.difference === 'noise') {
    return `${name} and ${baseName} are within the noise of each other (${times}).`;
  }
  if (best.difference === 'slower') {
    const cause = loss && `, mostly because of ${loss}`;
    return `${name} took ${formatRatio(1 / best.speedup)} as long as ${baseName} (${times})${cause}.`;
  }
  const ideal =
    best.scaling?.against === 0 ? `, ${formatPercent(best.scaling.efficiency)} of the ideal` : '';
  const rest = loss && `; most of the rest went to ${loss}`;
  return `${name} ran ${formatRatio(best.speedup)} as fast as ${baseName} (${times})${ideal}${rest}.`;
}

export function resultCheckOf(variants: VariantResult[]): string {
  const first = (match: string) => variants.find(({ result }) => result.match === match);
  const different = first('different');
  if (different) {
    const names = `${nameOf(different, true)} and ${nameOf(variants[0]!)}`;
    return `${names} gave different results: ${different.result.detail}.`;
  }
  if (first('unchecked')) return 'The results were not compared, as one is no longer stored.';
  if (first('close')) {
    return `Every variant gave the same rows, with numbers within a relative ${TOLERANCE} of each other.`;
  }
  if (first('reordered')) return 'Every variant gave the same rows, though not in the same order.';
  return 'Every variant gave exactly the same result.';
}

function variantNotes(variant: VariantResult, all: VariantResult[], cores: number): string[] {
  const notes: string[] = [];
  const { label, workers, scaling } = variant;
  if (variant.engine === 'local' && workers > cores) {
    notes.push(
      `${label}: the workers outnumber this machine's ${plural(cores, 'core')}, so they take turns and cannot reach the ideal speed-up.`,
    );
  }
  const peer = scaling && all[scaling.against];
  if (peer && differenceOf(variant.timesMs, peer.timesMs) === 'slower') {
    notes.push(
      `More workers are slower here: ${inSentence(label)} lost to ${inSentence(peer.label)}.`,
    );
  }
  if (variant.engine === 'spark' && variant.stagingMs > 0) {
    const staging = formatDuration(variant.stagingMs);
    notes.push(`Staging the data for Spark took ${staging}, which its time leaves out.`);
  }
  return notes;
}

export function notesOf(variants: VariantResult[], cores: number): string[] {
  const notes = variants.flatMap((variant) => variantNotes(variant, variants, cores));
  const alike = variants.filter((variant) => variant.difference === 'noise');
  if (alike.length > 0 && variants.length > 2) {
    const names = alike.map((variant) => inSentence(variant.label)).join('; ');
    notes.push(`Within the noise of ${inSentence(variants[0]!.label)}: ${names}.`);
  }
  const unsteady = ({ timesMs, medianMs }: VariantResult) =>
    medianMs >= BRIEF_MS && Math.max(...timesMs) > UNSTEADY * Math.min(...timesMs);
  if (variants.some(unsteady)) {
    notes.push(
      'Repeats of one variant varied widely, so the machine was probably busy with other work.',
    );
  }
  if (variants.some((variant) => variant.difference === 'unknown')) {
    notes.push('One run each cannot tell a real difference from noise; repeated runs can.');
  }
  const local = variants.filter((v) => v.engine === 'local' && v.settings.cache !== false);
  if (local.some((variant) => variant.cached !== local[0]!.cached)) {
    notes.push('Some variants found their columns in the cache while others read the text.');
  }
  if (variants[0]!.medianMs < BRIEF_MS) {
    notes.push('The job is so brief that fixed costs weigh heavily. Larger input will tell more.');
  }
  return notes;
}
