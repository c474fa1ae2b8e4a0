// Job files, and the kinds of job. A kind is a folder here with a `JobDefinition` (kind.ts): it checks and
// plans a job, and drives a session to its results. Nothing below this folder knows of any kind.
// runner/ has the `Engine`, which opens a job's tables and gives its driver a session.
export { parseJob, withChart } from './job-file.ts';
export { matchRoles, readsLines, type RoleColumns, type RoleMatch } from './match-roles.ts';
export { planJob, tableNames, type JobInputs } from './plan-job.ts';
