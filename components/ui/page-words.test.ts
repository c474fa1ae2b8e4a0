import { expect, it } from 'vitest';
import { withRemedy } from '@/engine/formats/csv/notices/wording.ts';
import { parseJob, planJob } from '@/engine/jobs/index.ts';
import { inPageWords } from './page-words.ts';

function refusalOf(header, body = 'SELECT 1 FROM input', params = {}) {
  const input = [
    { name: 'Unit price', type: 'text' },
    { name: 'day', type: 'text' },
  ];
  try {
    planJob(parseJob(`/*---\n${header}\n---*/\n${body}`), { tables: { input }, params });
  } catch ({ message }) {
    return message;
  }
}

it.each([
  [refusalOf('roles: { location: {} }'), 'Choose one under Roles.'],
  [refusalOf('roles: { sold: { type: date } }'), 'choosing a column’s type'],
  [
    refusalOf('roles: { day: { type: date }, unit price: { type: number } }'),
    'type on the dataset’s page.',
  ],
  [refusalOf('title: A', 'SELECT :year'), 'under Parameters.'],
  [refusalOf('kind: k-means', ''), '. Choosing a column’s type'],
  [refusalOf('kind: k-means', '', { features: ['day'] }), 'on the dataset’s page.'],
  [
    withRemedy('', 'Odd.', 'read them so', { dates: 'ymd', 'type.A b': 'date' }).message,
    'so, change how',
  ],
])('rewords %s', (message, advice) => {
  expect(inPageWords(message)).toContain(advice);
  expect(inPageWords(message)).not.toMatch(/--|=/);
});
