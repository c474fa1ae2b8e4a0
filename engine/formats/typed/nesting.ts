/** How many structs, arrays and maps may lie around a value. */
export const DEEPEST_NESTING = 64;

export class TooDeep extends Error {
  constructor() {
    super(`nests values deeper than the limit of ${DEEPEST_NESTING} levels`);
  }
}
