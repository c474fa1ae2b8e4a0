import { findPythonHeader, PYTHON_MARK } from '@/engine/model/python-header.ts';

export const SQL_KEYWORDS = `
  all and anti any as asc between by cache case cast create cross cube current desc describe distinct
  div else end except exists explain false filter first following for from full group grouping having
  ilike in inner intersect interval is join last lateral left like limit natural not null nulls offset
  on or order outer over partition pivot preceding qualify range recursive right rlike rollup row rows
  select semi sets table tablesample temporary then true unbounded union unpivot using values view when
  where window with`
  .trim()
  .split(/\s+/);

/** A column or table name as SQL must spell it. */
export function quoteName(name: string): string {
  const plain = /^[a-z_]\w*$/i.test(name) && !SQL_KEYWORDS.includes(name.toLowerCase());
  return plain ? name : `\`${name.replaceAll('`', '``')}\``;
}

export function quoteText(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

/** A job's header, with whatever comes before it; empty if it has none. */
export function headerOf(source: string): string {
  const python = findPythonHeader(source);
  if (python) return source.slice(0, python.end + PYTHON_MARK.length);
  return /^\s*\/\*---(?!-)[^]*?---\*\//.exec(source)?.[0] ?? '';
}

export const bodyOf = (source: string) => source.slice(headerOf(source).length);
