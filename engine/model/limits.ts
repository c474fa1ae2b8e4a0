/** Ceilings past which work is refused. Each sits well above what people really bring. */
export interface Limits {
  uploadBytes: number;
  /** What one gzip or XLSX file may inflate to. */
  inflatedBytes: number;
  columns: number;
  fieldBytes: number;
  jobSourceBytes: number;
  runSeconds: number;
  resultBytes: number;
  /** The spill and shuffle files of all runs together. Unstated, half of the disk's room at most. */
  scratchBytes: number;
  queueLength: number;
  /** The memory of one script's sandbox. */
  scriptBytes: number;
  /** How long a sandboxed script may go without getting on through its input. */
  scriptSeconds: number;
}

const MB = 2 ** 20;
const GB = 2 ** 30;

export const DEFAULT_LIMITS: Limits = {
  uploadBytes: 64 * GB,
  inflatedBytes: 128 * GB,
  columns: 16_384,
  fieldBytes: 64 * MB,
  jobSourceBytes: MB,
  runSeconds: 3600,
  resultBytes: 32 * GB,
  scratchBytes: 256 * GB,
  queueLength: 500,
  scriptBytes: 256 * MB,
  scriptSeconds: 20,
};
