// A thread's address space. The kernels, the TypeScript around them and the build all import this.
//
//   0        1 MB      2 MB       16 MB           80 MB                          4 GB
//   | module 0 | module 1 | ...  | shadow        | heap                          |
//     each module's constants      checked build   arenas' arrays, first fit
//
// Without the shadow, the heap starts at 16 MB. A page costs nothing until it is used.

export const MODULE_BYTES = 1 << 20;
export const MODULES = 16;

/** Arrays start on a multiple of this, and the shadow has a byte for each stretch of this size. */
export const GRANULE_BYTES = 64;
export const SHADOW = MODULES * MODULE_BYTES;
export const SHADOW_BYTES = 1 << 26;
