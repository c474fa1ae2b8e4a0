// The fast path, in three steps per block of text: find the separators, cut one column's spans
// from them, and decode those spans. A decoder takes the common spellings and hands back the rest.
export { decodeBooleans } from './booleans.as';
export { decodeDates } from './dates.as';
export { rowStartingWith, rowWithRowInside } from './odd-rows.as';
export { decodeNumbers } from './numbers.as';
export { findRecords, mayHaveOddStart } from './scan.as';
export { areInts, areIsoTimes, decodeStrictNumbers } from './strict.as';
export { cutSpans, hasPaddedEntry, keepStrayQuotes, trimSpans, unescapeSpans } from './spans.as';
export {  resultsAddress, setOutputs } from './outputs.as';

