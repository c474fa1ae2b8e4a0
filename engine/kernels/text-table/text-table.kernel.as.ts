export { appendText, entrySpans, internText, rehash } from './insert.as';
export { lookUpText } from './lookup.as';
