// A SQL job's statements make one plan, and so one job of its session.
import { sameName } from '../../sql/bind/scope.ts';
import { parseSql, planSql, tablesRead } from '../../sql/index.ts';
import { INPUT, type JobDefinition } from '../kind.ts';
import { ParameterValues } from '../parameters.ts';

export const sqlJob: JobDefinition = {
  tables: ({ source, bodyOffset }) =>
    tablesRead(parseSql(source, bodyOffset)).map((name) => (sameName(name, INPUT) ? INPUT : name)),

  plan(job, { tables, views, params }) {
    const values = new ParameterValues(job.header.params, params);
    const parameter = values.literal.bind(values);
    const query = planSql(job.source, job.bodyOffset, { tables, views, parameter });
    values.refuseUnused();
    return { ...query, fields: query.root.fields };
  },

  run: async (session, plan) => ({ result: (await session.store('result', { plan })).table }),
};
