import { downloaded, expect, expectAccessible, test } from './fixtures.ts';
import { cutOff } from './steps.ts';

const NUMBERS = `n,parity\n${Array.from({ length: 200_000 }, (_, n) => `${n},${n % 2}\n`).join('')}`;
const SUMS = 'select parity, sum(n) as total from input group by parity order by parity';
/** 40 billion pairs: it is still running whenever a test looks, on any machine. */
const ENDLESS = 'select sum(sqrt(a.n * b.n)) from input a cross join input b';

let input;
test.beforeEach(async ({ api }) => {
  input ??= await api.upload('numbers.csv', NUMBERS);
});

const request = (sql) => ({ sql, inputs: { input }, workers: 2, partitionSize: '64KB' });
const status = (page) => page.getByRole('status', { name: 'Status' });
const figure = (page, name) => page.locator(`dt:text-is("${name}") + dd`).first();
const executors = (page) => page.getByRole('region', { name: 'Executors' });
const taskCount = ({ stages }) => String(stages.reduce((sum, stage) => sum + stage.tasks, 0));

test('shows a finished run, its chart in view, and replays it', async ({ page, api }) => {
  const id = await api.run(request(SUMS));
  const tasks = taskCount(await api.call('GET', `/runs/${id}`));
  await page.goto(`/runs/${id}`);
  await expect(figure(page, 'Tasks')).toHaveText(tasks);
  await expect(figure(page, 'Rows read')).toHaveText('200,000');
  await expect(page.getByRole('figure')).toBeInViewport({ ratio: 0.5 });
  await page.setViewportSize({ width: 1280, height: 900 });
  expect(await cutOff(page, 'Figures per stage')).toBe(0);
  await expectAccessible(page);

  const timeline = page.getByRole('region', { name: 'Timeline' });
  await timeline.getByRole('application').press('ArrowRight');
  await expect(timeline).toContainText(/Task 0 on \S+, finished/);
  await page.keyboard.press('+');
  await expect(timeline.getByRole('slider', { name: 'Move along' })).toBeVisible();
  await page.keyboard.press('0');
  await expect(timeline.getByRole('slider', { name: 'Move along' })).toBeHidden();

  await page.getByRole('slider', { name: 'Replay position' }).press('Home');
  await expect(figure(page, 'Rows read')).toHaveText('0');
  await expect(page).toHaveURL(/at=0/);
  await page.reload();
  await page.getByLabel('Replay speed').selectOption({ label: 'Replay in real time' });
  await expect(figure(page, 'Rows read')).toHaveText('0');
  await page.getByRole('button', { name: 'Resume' }).click();
  await expect(figure(page, 'Tasks')).toHaveText(tasks);

  await page.getByRole('button', { name: 'More actions' }).click();
  const log = await downloaded(page, () =>
    page.getByRole('menuitem', { name: 'Event log' }).click(),
  );
  expect(String(log.text.match(/"task-finished"/g).length)).toBe(tasks);
});

test('kills a worker of a live run, rides out going offline, and cancels', async ({
  page,
  api,
  context,
}) => {
  const { id } = await api.call('POST', '/runs', request(ENDLESS));
  try {
    await page.goto(`/runs/${id}`);
    const pairing = page
      .getByRole('table', { name: 'Figures per stage' })
      .getByRole('row', { name: /join/i });
    await expect(pairing.getByRole('cell').nth(1)).toHaveText(/\d s$/);
    await page.getByRole('button', { name: 'Kill a worker' }).click();
    await expect(executors(page).getByRole('row', { name: 'Lost' })).toHaveCount(1);
    await expect(executors(page).locator('tbody tr')).toHaveCount(3);
    await expect(page.getByText('· a worker killed')).toBeVisible();

    await context.setOffline(true);
    await expect(status(page)).toHaveText('Reconnecting');
    await context.setOffline(false);
    await expect(status(page)).toHaveText('Running');

    await page.getByRole('button', { name: 'Cancel' }).click();
    await expect(status(page)).toHaveText('Cancelled');
    await expectAccessible(page);
  } finally {
    await api.call('POST', `/runs/${id}/cancel`);
  }
});

test('the drill ends with the result of an undisturbed run', async ({ page, api }) => {
  const id = await api.run(request(SUMS));
  await page.goto(`/runs/${id}`);
  await page.getByRole('button', { name: 'More actions' }).click();
  await page.getByRole('menuitem', { name: 'Run again and kill a worker' }).click();
  await expect(page.getByRole('region', { name: 'Findings' })).toContainText(
    'recovered from losing a worker',
  );
  for (const run of [id, page.url().split('/').at(-1)]) {
    await expect(async () => {
      const { rows } = await api.call('GET', `/runs/${run}/result?format=json`);
      expect(rows).toEqual([
        [0, 9_999_900_000],
        [1, 10_000_000_000],
      ]);
    }).toPass();
  }
});

test('resumes a stream that was cut, with no event missing or doubled', async ({ page, api }) => {
  const id = await api.run(request(SUMS));
  const run = await api.call('GET', `/runs/${id}`);
  let requests = 0;
  await page.route('**/events*', async (route) => {
    if (requests++ > 0) return route.abort();
    const response = await route.fetch();
    const messages = (await response.text()).split('\n\n');
    await route.fulfill({ response, body: `${messages.slice(0, 20).join('\n\n')}\n\n` });
  });
  await page.goto(`/runs/${id}`);
  await expect(page.getByText('The connection to the server was lost')).toBeVisible();
  await expect(figure(page, 'Tasks')).toContainText('/');

  await page.unroute('**/events*');
  await expect(page.getByText('The connection to the server was lost')).toBeHidden();
  await expect(figure(page, 'Tasks')).toHaveText(taskCount(run));
  await expect(figure(page, 'Rows read')).toHaveText('200,000');
  await expect(executors(page).locator('tbody td:nth-child(3)')).toHaveText(
    run.executors.map(({ tasks }) => String(tasks)),
  );
});

test('says why a run failed, and when there is no such run', async ({ page, api }) => {
  const { id } = await api.call('POST', '/runs', request('select 1 / parity from input'));
  await page.goto(`/runs/${id}`);
  await expect(page.getByRole('alert').filter({ hasText: 'The run failed' })).toContainText(/zero/);
  await page.getByRole('button', { name: 'More actions' }).click();
  await page.getByRole('menuitem', { name: 'Delete' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await expect(page).toHaveURL('/history');
  await page.goto(`/runs/${id}`);
  await expect(page.getByText('There is no such run')).toBeVisible();
});

test('six tabs of an unfinished run leave connections free, and all see it end', async ({
  api,
  context,
}) => {
  const { id } = await api.call('POST', '/runs', { ...request(ENDLESS), workers: 1 });
  try {
    const tabs = [];
    for (let i = 0; i < 6; i++) {
      tabs.push(await context.newPage());
      await tabs[i].goto(`/runs/${id}`);
      await expect(executors(tabs[i])).toBeVisible();
    }
    await tabs[0].getByRole('button', { name: 'Cancel' }).click();
    for (const tab of tabs) await expect(status(tab)).toHaveText('Cancelled');
  } finally {
    await api.call('POST', `/runs/${id}/cancel`);
  }
});
