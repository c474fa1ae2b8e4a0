export { parseJob, withChart } from './job-file.ts';
export { matchRoles, readsLines, type RoleColumns, type RoleMatch } from './match-roles.ts';
export { planJob, tableNames, type JobInputs } from './plan-job.ts';
