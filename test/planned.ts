// Tables for the optimiser's tests, and the plan of a query over them as text.
import { parseJob, planJob } from '../engine/jobs/index.ts';
import { printQuery } from '../engine/plan/logical/print-plan.ts';

const fieldsOf = (columns) => Object.entries(columns).map(([name, type]) => ({ name, type }));
const tables = {
  sales: fieldsOf({ id: 'integer', shop: 'integer', city: 'text', day: 'date', price: 'number' }),
  shops: fieldsOf({ key: 'integer', town: 'text', code: 'text' }),
  towns: fieldsOf({ name: 'text', people: 'integer' }),
};

export const plan = (sql, options = {}) =>
  `\n${printQuery(planJob(parseJob(sql), { tables, ...options }))}\n`;
export const YEAR = '/*---\nparams: { year: { type: integer } }\n---*/';
