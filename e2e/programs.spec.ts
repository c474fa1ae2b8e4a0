import { downloaded, expect, expectAccessible, test } from './fixtures.ts';
import { check, editor, link, replaceSource } from './steps.ts';

const SOURCE = `export default function main(sc, [out]) {
  const words = sc.textFile('data/fable.txt').flatMap((line) => line.split(' ')).cache();
  const counts = words.map((word) => [word, 1]).reduceByKey((a, b) => a + b, 1);
  console.log(words.count(), 'words,', counts.count(), 'different');
  counts.keys().saveAsTextFile(out);
  counts`;

test('a program finds its dataset by name, and its run shows its jobs and files', async ({
  page,
  api,
}) => {
  const fable = await api.upload('fable.txt', 'the cat\nthe dog\n');
  await page.goto('/jobs/new?kind=python');
  await expect(check(page)).toContainText('--allow-python');

  await page.goto('/jobs/new?kind=program');
  await page.getByLabel('Arguments').fill('kept');
  await replaceSource(page, SOURCE);
  await expect(check(page)).toContainText('mistake');
  await expect(page.getByLabel('File data/fable.txt')).toHaveValue(fable);
  await page.keyboard.type('.countByK');
  await expect(page.getByRole('option', { name: 'countByKey' })).toBeVisible();
  await page.keyboard.insertText('ey();\n}');
  await expect(check(page)).toHaveText('Ready to run');
  await editor(page).press('ControlOrMeta+Enter');
  await expect(page.getByRole('region', { name: 'Printed' })).toContainText('4 words, 3 different');

  await link(page, 'Dashboard').click();
  const jobs = page.getByRole('table', { name: 'Jobs by action and line' }).getByRole('row');
  await expect(jobs.nth(2)).toContainText(/count at line 4.*from cache/);
  await expect(jobs.nth(3)).toContainText(/saveAsTextFile at line 5.*skipped/);
  await page.getByRole('button', { name: 'kept', exact: true }).click();
  const { text } = await downloaded(page, () => link(page, 'Download kept/part-00000').click());
  expect(text.trim().split('\n').sort()).toEqual(['cat', 'dog', 'the']);
  await expectAccessible(page);
});
