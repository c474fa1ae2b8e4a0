/** A CSV file with a column of each type, each with an awkward value and a missing one. */
export const EVERY_TYPE = `id,big,price,note,ok,day,at
1,9007199254740993,-0.1,"é😀 ""q"", and
a line",true,1500-03-01,2024-03-31 02:30:00.000123
2,,,,,,
3,-9223372036854775808,1e300,x,false,2024-02-29,1969-12-31 23:59:59
`;
