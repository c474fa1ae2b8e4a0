import { expect, it } from 'vitest';
import { parseJob } from '../../jobs/index.ts';
import { SparkContext } from '../../jobs/program/typescript/library/context.ts';
import { programMethods } from './methods.ts';
import { programReads } from './reads.ts';
import { programTables } from './tables.ts';

it.each([
  ['python', `sc.textFile("data/a.txt", 4) # sc.textFile("old.txt")`, ['data/a.txt']],
  [
    'python',
    `PATH = 'a.csv'\nspark.read.option("header", "true")\\\n  .csv(PATH).write.csv("out")`,
    ['a.csv'],
  ],
  ['python', `open("out.txt", "w"); open("out.txt"); open("in.txt", encoding="utf-8")`, ['in.txt']],
  ['python', `json.load(file); spark.read.json(f"{day}.json"); spark.read.load(path="p")`, ['p']],
  [
    'python',
    `df.createTempView("v"); spark.sql("""SELECT *\nFROM V JOIN shops USING (id)""")`,
    ['shops'],
  ],
  ['program', "sc.table<{ a: number }>('t'); sc.textFile(`${x}.txt`); // sc.table('u')", ['t']],
  ['program', `rdd.saveAsTextFile('out'); sc.textFile('out/part-*'); sc.textFile('a' + b)`, []],
])('finds what a %s reads in %s', (kind, source, names) => {
  expect(programReads(kind, source).names).toEqual(names);
});

it('wants datasets for the arguments that name files, or else one input', () => {
  const job = parseJob('import sys\nopen(sys.argv[1])\nopen("stop.txt")');
  const wanted = (args) => programTables('python', job, args, [{ name: 'story.txt' }]);
  expect(wanted(undefined)).toEqual(['input', 'stop.txt']);
  expect(wanted(['story', '0.5', '--k=3', 'out', 'b.csv'])).toEqual(['story', 'b.csv', 'stop.txt']);
});

it("reads each library's public methods from its source", () => {
  const typeScript = programMethods('program');
  const listed = (owner) => typeScript.filter((one) => one.owner === owner).map(({ name }) => name);
  const hidden = Object.getOwnPropertyNames(SparkContext.prototype).filter(
    (name) => !listed('SparkContext').includes(name),
  );
  expect(hidden).toEqual(['constructor', 'newAccumulator', 'source', 'files', 'data', 'query']);
  expect(listed('RDD')).toEqual(
    expect.arrayContaining(['map', 'cache', 'join', 'toLocalIterator']),
  );
  expect(typeScript.find(({ name }) => name === 'groupByKey')).toEqual({
    owner: 'RDD',
    name: 'groupByKey',
    signature: 'groupByKey(numPartitions?: number): RDD<[K, V[]]>',
    help: "One key's values have to fit in memory.",
    gives: 'RDD',
  });
  const python = programMethods('python').map(
    ({ owner, name, gives }) => `${owner}.${name} ${gives}`,
  );
  expect(python).toEqual(
    expect.arrayContaining([
      'SparkContext.textFile RDD',
      'RDD.reduceByKey RDD',
      'SparkSession.read DataFrameReader',
      'DataFrame.show undefined',
    ]),
  );
});
