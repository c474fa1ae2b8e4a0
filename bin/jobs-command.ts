import type { Command } from 'commander';
import { galleryJobs } from '../engine/index.ts';
import { StagelightError } from '../engine/model/errors.ts';
import { alignRows } from './align-rows.ts';
import { writeOut } from './write-result.ts';

function listJobs(id: string | undefined): Promise<void> {
  const gallery = galleryJobs();
  if (id === undefined) {
    const rows = gallery.map(({ id, job }) => [
      id,
      job.kind,
      job.header.title ?? '',
      Object.keys(job.header.roles).join(', '),
    ]);
    return writeOut([alignRows([['Id', 'Kind', 'Title', 'Roles'], ...rows])]);
  }
  const found = gallery.find((entry) => entry.id === id);
  if (found) return writeOut([found.job.source]);
  const ids = gallery.map((entry) => entry.id).join(', ');
  throw new StagelightError('not-found', `The gallery has no job ${id}. It has ${ids}.`);
}

export function addJobsCommand(program: Command): void {
  program
    .command('jobs')
    .description("list the gallery, or print one job's source")
    .argument('[ID]')
    .action(listJobs);
}
