/** Reads the page's styles as the light theme has them. Nothing is painted meanwhile. */
export function inLightTheme<Result>(read: () => Result): Result {
  const { dataset } = document.documentElement;
  const { theme = 'system' } = dataset;
  dataset.theme = 'light';
  try {
    return read();
  } finally {
    dataset.theme = theme;
  }
}
