// Records of a shape that is known, from bytes straight into columns. Its plain form is parser.ts, to
// which it leaves any record that is broken or that would add to the shape.
export * from './records.as';
