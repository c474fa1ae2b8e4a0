import type { FrontMatter } from '../../model/notebook/front-matter.ts';

export interface CellJob {
  source: string;
  /** Where the cell's text starts in `source`. */
  offset: number;
  /** The notebook's name for each table that the job reads, by the job's name for it. */
  tables: Record<string, string>;
  params: Record<string, unknown>;
  fileName?: string;
  /** The view that is its result, for being named like the cell. */
  view?: string;
  /** In place of `tables`, for a program: the names that it seems to read, and texts that may hold more. */
  likely?: { names: string[]; texts: string[] };
}

export interface CellLanguage {
  /** The names of the notebook's parameters that a text uses. */
  parameters(text: string): string[];
  /** `params` has just those. A refusal's span counts in the cell's text. */
  job(text: string, params: FrontMatter['params'], name?: string): CellJob;
  /** The results beyond the first, which other cells read as `NAME_RESULT`. */
  further?: readonly string[];
}
