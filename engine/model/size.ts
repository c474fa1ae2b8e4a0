const UNITS = ['B', 'KB', 'MB', 'GB', 'TB'];

/** Reads `64B`, `8MB` or `1.5 GiB` as bytes, in powers of 1024; undefined if it is no size. */
export function parseSize(text: string): number | undefined {
  const match = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])i?)?b?$/i.exec(text.trim());
  if (!match) return undefined;
  const power = UNITS.indexOf(`${match[2]?.toUpperCase() ?? ''}B`);
  return Math.round(Number(match[1]) * 1024 ** power);
}

export function formatSize(bytes: number): string {
  const power = Math.min(UNITS.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  const scaled = bytes / 1024 ** power;
  return `${Number(scaled.toFixed(power > 0 && scaled < 100 ? 1 : 0))} ${UNITS[power]!}`;
}
