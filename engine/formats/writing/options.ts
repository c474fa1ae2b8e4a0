import type { Notice } from '../../model/notice.ts';

export interface ExportOptions {
  /** For JSON, which carries them. */
  notices?: Notice[];
  /** In CSV, leaves text that a spreadsheet would run as a formula exactly as it is. */
  raw?: boolean;
  /** How many threads may encode a large CSV, JSON or parts export; by default only this one. */
  threads?: number;
}
