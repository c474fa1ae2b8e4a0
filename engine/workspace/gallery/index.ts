import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { parseJob } from '../../jobs/index.ts';
import type { Job } from '../../model/job.ts';
import { packagePath } from '../../package-path.ts';

export { sampleInfo, sampleNames, writeSample } from '../../formats/samples/index.ts';

export interface GalleryJob {
  /** The file's name without its extension. */
  id: string;
  fileName: string;
  job: Job;
}

const folder = () => packagePath('engine', 'workspace', 'gallery', 'jobs');

function listFiles(): Omit<GalleryJob, 'job'>[] {
  return readdirSync(folder())
    .filter((fileName) => /^\w.*\.(sql|ts|js|py|job)$/.test(fileName))
    .map((fileName) => ({ id: parse(fileName).name, fileName }))
    .sort((a, b) => (a.id < b.id ? -1 : 1));
}

function readJob({ id, fileName }: Omit<GalleryJob, 'job'>): GalleryJob {
  return { id, fileName, job: parseJob(readFileSync(join(folder(), fileName), 'utf8'), fileName) };
}

/** Every file in the gallery's folder, by id. */
export function galleryJobs(): GalleryJob[] {
  return listFiles().map(readJob);
}

/** One job, without reading the others. */
export function galleryJob(id: string): GalleryJob | undefined {
  const file = listFiles().find((entry) => entry.id === id);
  return file && readJob(file);
}

/** Every notebook in the gallery's folder, by id. */
export function galleryNotebooks(): { id: string; source: string }[] {
  const notebooks = packagePath('engine', 'workspace', 'gallery', 'notebooks');
  return readdirSync(notebooks)
    .filter((fileName) => fileName.endsWith('.md'))
    .sort()
    .map((name) => ({ id: parse(name).name, source: readFileSync(join(notebooks, name), 'utf8') }));
}
