/** A name without its case, accents, spaces and punctuation. */
export function looseName(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Edits from `a` to `b`, where swapping two neighbours is one edit. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replace = previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = swapped ? twoBack[j - 2]! + 1 : Infinity;
      row.push(Math.min(replace, swap, previous[j]! + 1, row[j - 1]! + 1));
    }
    [twoBack, previous] = [previous, row];
  }
  return previous[b.length]!;
}

const LONGEST_COMPARED = 100;

/** The candidate that `name` is most likely a misspelling of, if any is close. */
export function nearMiss(name: string, candidates: Iterable<string>, most = 3): string | undefined {
  const wanted = looseName(name).slice(0, LONGEST_COMPARED);
  let best: string | undefined;
  let bestDistance = Math.min(most, Math.floor(wanted.length * 0.4)) + 1;
  for (const candidate of candidates) {
    const distance = editDistance(wanted, looseName(candidate).slice(0, LONGEST_COMPARED));
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** A name in backticks, which is how a message shows it and how a query may write it. */
export function quoted(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

const MOST_LISTED = 30;

export function listNames(names: readonly string[]): string {
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  return names.slice(0, MOST_LISTED).map(quoted).join(', ') + more;
}

/** The sentence after "There is no …": the near miss, or else all the `things` there are. */
export function suggest(name: string, candidates: readonly string[], things: string): string {
  const near = nearMiss(name, candidates);
  if (near !== undefined) return `Did you mean ${quoted(near)}?`;
  const start = looseName(name);
  const longer = start.length < 3 ? [] : candidates.filter((c) => looseName(c).startsWith(start));
  if (longer.length > 0)
    return `Did you mean ${longer.length > 1 ? 'one of ' : ''}${listNames(longer)}?`;
  if (candidates.length === 0) return `There are no ${things} here.`;
  return `The ${things} are ${listNames([...new Set(candidates)])}.`;
}
