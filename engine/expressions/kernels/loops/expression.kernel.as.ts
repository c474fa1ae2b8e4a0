// The loops of expressions. An operand comes with a `step`: the bytes from one of its vectors to the
// next, which is 16 for a column and 0 for a constant.
export * from './arithmetic.as';
export * from './bits.as';
export * from './compare.as';
export * from './digits.as';
export * from './edits.as';
export * from './regex.as';
export * from './split.as';
export * from './steps.as';
export { countCharacters, flagBefore, flagEmptyEntries, flagTexts, matchParts } from './text.as';

