// A script whose time goes to its own logic, where the gallery's mostly emit and group: it counts
// the sales by how many edits turn the product's name into a misspelt search.
const SEARCH = 'wireles mause';

function editDistance(a, b) {
  const costs = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    let diagonal = costs[0]++;
    for (let j = 0; j < b.length; j++) {
      const replaced = diagonal + (a.charCodeAt(i) === b.charCodeAt(j) ? 0 : 1);
      diagonal = costs[j + 1];
      costs[j + 1] = Math.min(replaced, diagonal + 1, costs[j] + 1);
    }
  }
  return costs[b.length];
}

export function map(row, emit) {
  emit(editDistance(row.product.toLowerCase(), SEARCH), 1);
}

export function combine(distance, counts) {
  let total = 0;
  for (const count of counts) total += count;
  return total;
}

export function reduce(distance, counts, emit) {
  emit({ distance, sales: combine(distance, counts) });
}
