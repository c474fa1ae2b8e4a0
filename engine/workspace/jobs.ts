import { createHash } from 'node:crypto';
import type { Datasets } from './datasets.ts';
import { galleryJobs } from './gallery/index.ts';
import { parseJob, withChart } from '../jobs/index.ts';
import type { GivenSetup, JobDetail, JobSetup, JobSummary } from '../model/api/jobs.ts';
import { StagelightError } from '../model/errors.ts';
import type { Chart, Job, JobKind } from '../model/job.ts';
import { formatSize } from '../model/size.ts';
import { newId } from './data-folder.ts';
import { fileStem, type Download } from './download.ts';
import type { Facilities } from './facilities.ts';

interface JobRow {
  id: string;
  name: string;
  fileName: string;
  source: string;
  updatedAt: string;
  setup: string | null;
}

interface JobChanges {
  name?: string;
  source?: string;
  setup?: GivenSetup;
}

export interface KnownJob {
  summary: JobSummary;
  job: Job;
  setup?: JobSetup;
}

const SELECT =
  'SELECT id, name, file_name AS fileName, source, updated_at AS updatedAt, setup FROM jobs';

const EXTENSIONS: Record<JobKind, string> = {
  sql: '.sql',
  script: '.ts',
  'k-means': '.job',
  program: '.ts',
  python: '.py',
};

export const UNTITLED: Record<JobKind, string> = {
  sql: 'SQL query',
  script: 'Script',
  'k-means': 'K-means',
  program: 'Program',
  python: 'Python program',
};

function known(job: Job, given: Omit<JobSummary, 'kind'>): KnownJob {
  const { description, sample, chart } = job.header;
  return { job, summary: { ...given, kind: job.kind, description, sample, chart } };
}

function saved({ source, setup, ...row }: JobRow): KnownJob {
  const job = known(parseJob(source, row.fileName), { ...row, origin: 'own' });
  return setup === null ? job : { ...job, setup: JSON.parse(setup) as JobSetup };
}

/** The gallery, and the jobs that users have saved. */
export class Jobs {
  private readonly gallery = galleryJobs().map(({ id, fileName, job }) =>
    known(job, { id, fileName, origin: 'gallery', name: job.header.title ?? id }),
  );

  constructor(
    private readonly facilities: Facilities,
    private readonly datasets: Datasets,
  ) {}

  all(): KnownJob[] {
    const rows = this.facilities.catalogue.all<JobRow>(`${SELECT} ORDER BY updated_at DESC`);
    return [...this.gallery, ...rows.map(saved)];
  }

  list(): JobSummary[] {
    return this.all().map(({ summary }) => summary);
  }

  find(id: string): KnownJob {
    return this.gallery.find(({ summary }) => summary.id === id) ?? saved(this.row(id));
  }

  get(id: string): JobDetail {
    const { summary, job, setup } = this.find(id);
    const { source, header } = job;
    const digest = createHash('sha256').update(JSON.stringify([source, setup]));
    return { ...summary, source, header, setup, version: digest.digest('hex').slice(0, 16) };
  }

  parse(source: string, fileName?: string): Job {
    const { jobSourceBytes } = this.facilities.engine.limits;
    if (Buffer.byteLength(source) <= jobSourceBytes) return parseJob(source, fileName);
    const message = `The job's source is larger than the limit of ${formatSize(jobSourceBytes)}.`;
    throw new StagelightError('limit-exceeded', message);
  }

  create({ source, name, fileName, setup }: JobChanges & { source: string; fileName?: string }) {
    const job = this.parse(source, fileName);
    const fallback = fileName === undefined ? UNTITLED[job.kind] : fileStem(fileName);
    return this.save(newId(), name ?? job.header.title ?? fallback, job, this.recorded(setup));
  }

  update(
    id: string,
    { name, source, setup, version }: JobChanges & { version?: string },
  ): JobDetail {
    const old = this.row(id);
    if (version !== undefined && version !== this.get(id).version) {
      const message = `“${old.name}” was saved from elsewhere after these edits were begun.`;
      throw new StagelightError('conflict', message);
    }
    const isSame = (source ?? old.source) === old.source;
    const job = isSame ? this.parse(old.source, old.fileName) : this.parse(source!);
    return this.save(id, name ?? old.name, job, this.recorded(setup) ?? old.setup);
  }

  delete(id: string): void {
    this.facilities.catalogue.run('DELETE FROM jobs WHERE id = ?', this.row(id).id);
  }

  download(id: string): Download {
    const { fileName, source } = this.get(id);
    return { fileName, contentType: 'text/plain; charset=utf-8', body: source };
  }

  withChart(source: string, chart: Chart): string {
    return withChart(this.parse(source).source, chart);
  }

  private recorded(setup?: GivenSetup): string | null {
    if (!setup) return null;
    const inputs = Object.entries(setup.inputs).map(
      ([table, id]) => [table, this.datasets.reference(id)] as const,
    );
    return JSON.stringify({ ...setup, inputs: Object.fromEntries(inputs) } satisfies JobSetup);
  }

  private save(id: string, name: string, { kind, source }: Job, setup: string | null): JobDetail {
    this.facilities.catalogue.run(
      'REPLACE INTO jobs (id, name, file_name, source, updated_at, setup) VALUES (?, ?, ?, ?, ?, ?)',
      id,
      name,
      fileStem(name).toLowerCase() + EXTENSIONS[kind],
      source,
      new Date().toISOString(),
      setup,
    );
    return this.get(id);
  }

  private row(id: string): JobRow {
    const row = this.facilities.catalogue.get<JobRow>(`${SELECT} WHERE id = ?`, id);
    if (row) return row;
    const ids = this.gallery.map(({ summary }) => summary.id);
    throw ids.includes(id)
      ? new StagelightError('conflict', `${id} is a gallery job. Save a copy, and change that.`)
      : new StagelightError(
          'not-found',
          `There is no job "${id}". The gallery has ${ids.join(', ')}.`,
        );
  }
}
