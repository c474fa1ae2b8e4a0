// What is rare or hard is left to JavaScript.

/** Writes a number or a date at `at`, and gives the position after it. */
export declare function spell(at: usize, kind: i32, value: f64): usize;

export declare function isFormula(start: usize, end: usize): bool;
