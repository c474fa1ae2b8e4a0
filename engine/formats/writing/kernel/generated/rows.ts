// Generated from rows.kernel.as.ts, where the functions are described.
import { kernelModule, type Address } from '../../../../kernels/module.ts';

export interface RowsKernels {
  bytesWritten: () => number;
  writeRows: (columns: Address, width: number, firstRow: number, rows: number, dialect: number, out: Address, capacity: number, cells: Address) => number;
  joinRows: (columns: Address, width: number, rows: number, marks: Address, markBytes: Address, opening: number, at: Address) => number;
}

export interface RowsKernelsHost {
  spell: (at: number, kind: number, value: number) => number;
  isFormula: (start: number, end: number) => boolean;
}

export const rowsKernels = (host: RowsKernelsHost) => kernelModule<RowsKernels>('rows', ['bytesWritten', 'writeRows', 'joinRows'], { ...host });
