import { expect, it } from 'vitest';
import { allowedPath } from './paths.ts';
import { openHdfsFiles } from './web-hdfs.ts';

const ROOTS = ['hdfs://namenode:8020/data/', 'file:///srv/lake', 's3a://bucket'];

it.each([
  ['HDFS://NameNode:8020//data/./sales/', 'hdfs://namenode:8020/data/sales'],
  ['hdfs://namenode:8020/data', 'hdfs://namenode:8020/data'],
  ['file:/srv/lake/a b.csv', 'file:///srv/lake/a b.csv'],
  ['s3a://bucket/x', 's3a://bucket/x'],
])('allows %s', (path, normal) => {
  expect(allowedPath(path, ROOTS)).toBe(normal);
});

it("keeps a nameservice's case, as the operator wrote it", () => {
  for (const given of ['HDFS://ProdCluster/data/x', 'hdfs://prodcluster/data/x']) {
    expect(allowedPath(given, ['hdfs://ProdCluster/data'])).toBe('hdfs://ProdCluster/data/x');
  }
  expect(allowedPath('hdfs://NS1/x', ['hdfs://ns1', 'hdfs://NS1'])).toBe('hdfs://NS1/x');
  expect(() => allowedPath('hdfs://ProdCluster/Data', ['hdfs://ProdCluster/data'])).toThrow(
    'outside',
  );
});

it.each([
  'hdfs://namenode:8020/database',
  'hdfs://namenode:8020/data/../private',
  'hdfs://namenode:8020/data/{a,b}',
  'hdfs://namenode:8020/data/*',
  'hdfs://namenode:80200/data',
  's3a://bucket-two/x',
  '/srv/lake/a.csv',
  'srv/lake',
])('refuses %s', (path) => {
  expect(() => allowedPath(path, ROOTS)).toThrow(/outside the folders|not a plain, absolute path/);
});

it('allows nothing until the operator names a root', () => {
  expect(() => allowedPath('/data', [])).toThrow('--spark-root');
});

it.each(['hdfs://localhost:8020/data', 'file:///data'])(
  'does not import %s, which is not in the configured HDFS',
  async (path) => {
    await expect(openHdfsFiles({ webHdfs: 'http://127.0.0.1:0' }, path)).rejects.toMatchObject({
      code: 'forbidden',
    });
  },
);
