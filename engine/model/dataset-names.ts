const stem = (name: string) => name.replace(/\..*/, '');

/** The dataset that a table's name or a program's path stands for: by its whole name, or without its ending. */
export function datasetFor<Named extends { name: string }>(path: string, datasets: Named[]) {
  const wanted = path
    .toLowerCase()
    .replace(/[\\/]+$/, '')
    .replace(/.*[\\/]/, '');
  return (
    datasets.find(({ name }) => name.toLowerCase() === wanted) ??
    datasets.find(({ name }) => stem(name).toLowerCase() === wanted)
  );
}
