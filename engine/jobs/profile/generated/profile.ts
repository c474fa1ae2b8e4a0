// Generated from profile.kernel.as.ts, where the functions are described.
import { kernelModule, KernelRecord, type Address } from '../../../kernels/module.ts';

export class Survey extends KernelRecord {
  static readonly BYTES = 24;
  get min(): number { return this.view.getFloat64(0, true); }
  set min(value: number) { this.view.setFloat64(0, value, true); }
  get max(): number { return this.view.getFloat64(8, true); }
  set max(value: number) { this.view.setFloat64(8, value, true); }
  get hasOddities(): number { return this.view.getFloat64(16, true); }
  set hasOddities(value: number) { this.view.setFloat64(16, value, true); }
}

export interface ProfileKernels {
  dropMissing: (values: Address, nulls: Address, rows: number) => number;
  surveyRange: (values: Address, rows: number, survey: Survey) => void;
  hashNumbers: (values: Address, rows: number, level: number, hashes: Address) => number;
  countBins: (values: Address, rows: number, scale: number, nudge: number, first: number, bins: number, counts: Address, tallies: Address) => void;
  countUses: (codes: Address, nulls: Address, rows: number, uses: Address) => void;
  surveyEntries: (text: Address, offsets: Address, uses: Address, entries: number, level: number, survey: Survey, hashes: Address) => number;
}

export const profileKernels = kernelModule<ProfileKernels>('profile', ['dropMissing', 'hashNumbers', 'surveyEntries']);
