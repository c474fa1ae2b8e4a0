import { expect, it } from 'vitest';
import { parseAddress } from './address.ts';
import { sparkCause } from './errors.ts';

it('reads the parameters of a Connect URL, and shows none of them', () => {
  expect(parseAddress('sc://spark.example:443/;token=a%3Db;user_id=ada;x-cluster=7')).toMatchObject(
    {
      url: 'sc://spark.example:443',
      token: 'a=b',
      userId: 'ada',
      headers: { 'x-cluster': '7' },
    },
  );
  expect(parseAddress('sc://[::1]').authority).toBe('[::1]:15002');
});

it.each([
  ['sc://spark.example', undefined, false],
  ['sc://spark.example', 'secret', true],
  ['sc://spark.example/;use_ssl=false', 'secret', false],
  ['sc://127.0.0.1', 'secret', false],
  ['sc://127.0.0.1.example', 'secret', true],
  ['sc://localhost/;use_ssl=true', undefined, true],
])('%s with the token %s uses TLS: %s', (url, token, tls) => {
  expect(parseAddress(url, { token }).tls).toBe(tls);
});

it.each(['spark://host:7077', 'host:15002', 'sc://host:99999', 'sc://host/;token=%secret'])(
  'refuses %s without repeating it',
  (url) => {
    expect(() => parseAddress(url)).toThrow(/^Spark's address must look like sc:\/\/HOST/);
  },
);

it("keeps only the cause of a task's failure", () => {
  const details =
    'Job aborted due to stage failure: Task 0 in stage 3.0 failed 4 times, most recent failure: ' +
    'Lost task 0.3 in stage 3.0 (TID 9) (127.0.0.1 executor 1): java.io.IOException: No space left\n' +
    '\tat java.base/java.io.FileOutputStream.writeBytes(Native Method)';
  expect(sparkCause(details)).toBe('No space left');
});
