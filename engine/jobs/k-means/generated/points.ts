// Generated from points.kernel.as.ts, where the functions are described.
import { kernelModule, type Address } from '../../../kernels/module.ts';

export interface PointsKernels {
  markMissing: (values: Float64Array, nulls: Uint8Array, rows: number) => void;
  findNearest: (columns: Address, stride: Address, features: number, rows: number, centroids: Address, count: number, clusters: Address, distances: Address) => void;
  addToTotals: (a: Address, b: Address, clusters: Int32Array, rows: number, all: Address) => void;
  spellClusters: (clusters: Int32Array, rows: number, count: number, values: Float64Array, nulls: Uint8Array) => number;
  hashPoints: (columns: Address, stride: Address, features: number, rows: number, seed: number, bar: number, listed: Int32Array) => number;
}

export const pointsKernels = kernelModule<PointsKernels>('points', []);
