import { setMaxListeners } from 'node:events';
import { statfs } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import type { Invocation } from '../model/api/jobs.ts';
import type { DiskUse, FreeRequest, System } from '../model/api/system.ts';
import { StagelightError } from '../model/errors.ts';
import type { SparkStatus } from '../model/spark.ts';
import { Engine, type EngineOptions } from '../jobs/runner/engine.ts';
import { sparkStatus } from '../backends/spark/index.ts';
import { averagesOf } from './averages.ts';
import { packageVersion } from './build-stamp.ts';
import { Catalogue } from './catalogue.ts';
import { Comparisons } from './comparisons.ts';
import { DataFolder } from './data-folder.ts';
import { Datasets } from './datasets.ts';
import { removeTree, syncFolder, treeBytes } from './disk.ts';
import type { Download } from './download.ts';
import { EndedSessions } from './ended-sessions.ts';
import type { Facilities } from './facilities.ts';
import { hadoopDownload } from './hadoop-download.ts';
import { countByStatus } from './history.ts';
import { Invocations } from './invocations.ts';
import { JobChecks } from './job-checks.ts';
import { Jobs } from './jobs.ts';
import { Notebooks } from './notebooks/index.ts';
import { Queue } from './queue.ts';
import { Results } from './results.ts';
import { Runs } from './runs.ts';
import { SavedFiles } from './saved-files.ts';

export type WorkspaceOptions = Omit<EngineOptions, 'scratchFolder' | 'cacheFolder'>;

/** Datasets, jobs, notebooks, runs and comparisons, kept in one data folder. One process holds it at a time. */
export class Workspace {
  readonly datasets: Datasets;
  readonly jobs: Jobs;
  readonly checks: JobChecks;
  readonly runs: Runs;
  readonly results: Results;
  readonly savedFiles: SavedFiles;
  readonly comparisons: Comparisons;
  readonly notebooks: Notebooks;
  readonly endedSessions: EndedSessions;
  private readonly facilities: Facilities;
  private readonly invocations: Invocations;
  private readonly closer = new AbortController();
  private readonly version = packageVersion();

  private constructor(folder: DataFolder, catalogue: Catalogue, options: WorkspaceOptions) {
    const engine = new Engine({ ...options, scratchFolder: folder.scratch });
    const closing = this.closer.signal;
    setMaxListeners(0, closing);
    const spark = options.spark ?? {};
    const { trustScripts = false, allowPython = false } = options;
    const facilities = {
      folder,
      catalogue,
      engine,
      queue: new Queue(),
      spark,
      trustScripts,
      allowPython,
      closing,
    };

    this.facilities = facilities;
    this.datasets = new Datasets(facilities);
    this.endedSessions = new EndedSessions(catalogue);
    this.jobs = new Jobs(facilities, this.datasets);
    const invocations = new Invocations(facilities, this.datasets, this.jobs);
    this.invocations = invocations;
    this.checks = new JobChecks(facilities, this.datasets, this.jobs, invocations);
    this.runs = new Runs(facilities, this.datasets, invocations);
    this.results = new Results(facilities, this.runs);
    this.savedFiles = new SavedFiles(folder, this.runs);
    this.comparisons = new Comparisons(
      facilities,
      this.datasets,
      invocations,
      this.runs,
      this.results,
    );
    this.notebooks = new Notebooks(facilities, this);
  }

  /** Creates or opens a data folder, and mends whatever a crash left in it. */
  static async open(path: string, options: WorkspaceOptions = {}): Promise<Workspace> {
    const folder = new DataFolder(path);
    await folder.claim();
    const catalogue = await Catalogue.open(folder);
    try {
      await folder.sweep({ datasets: catalogue.ids('datasets'), runs: catalogue.ids('runs') });
      await syncFolder(folder.root);
      const workspace = new Workspace(folder, catalogue, options);
      await workspace.runs.recover();
      workspace.comparisons.recover();
      await workspace.notebooks.recover();
      workspace.datasets.recover();
      return workspace;
    } catch (error) {
      catalogue.close();
      throw error;
    }
  }

  get limits() {
    return this.facilities.engine.limits;
  }

  system(): Omit<System, 'signIn'> {
    const { catalogue } = this.facilities;
    return {
      version: this.version,
      cores: availableParallelism(),
      limits: this.limits,
      trustScripts: this.facilities.trustScripts,
      allowPython: this.facilities.allowPython,
      running: countByStatus(catalogue, 'running'),
      queued: countByStatus(catalogue, 'queued'),
    };
  }

  sparkStatus(): Promise<SparkStatus> {
    return sparkStatus(this.facilities.spark);
  }

  hadoopBundle(invocation: Invocation, signal: AbortSignal): Promise<Download> {
    return hadoopDownload(this.facilities, this.datasets, this.invocations, invocation, signal);
  }

  averages(dataset: string, columns: number, signal: AbortSignal) {
    return averagesOf(this.facilities, this.datasets, dataset, columns, signal);
  }

  /** Makes a run's result a dataset, and gives its id. */
  keepResult(run: string, result: string, name: string): Promise<string> {
    const table = this.results.table(run, result);
    const { name: runName, source, params, inputs } = this.runs.get(run);
    const datasets = Object.values(inputs).map((input) => input.name);
    return this.datasets.keep(name, table, {
      id: run,
      name: runName,
      result,
      source,
      params,
      datasets,
    });
  }

  /** Starts the worker threads ahead of the first run. */
  async warmUp(): Promise<void> {
    await this.facilities.engine.warmUp(availableParallelism());
  }

  async diskUse(): Promise<DiskUse> {
    const { folder } = this.facilities;
    const samples = this.datasets.list().filter(({ id }) => this.datasets.reference(id).sample);
    const sampleBytes = samples.reduce((sum, { bytes }) => sum + bytes, 0);
    const { bavail, bsize } = await statfs(folder.root);
    return {
      datasetBytes: Math.max(0, (await treeBytes(folder.datasets)) - sampleBytes),
      sampleBytes,
      samples: samples.map(({ name }) => name),
      runBytes: await treeBytes(folder.runs),
      cacheBytes: await treeBytes(folder.scratch),
      catalogueBytes:
        (await treeBytes(folder.catalogue)) + (await treeBytes(`${folder.catalogue}-wal`)),
      freeBytes: bavail * bsize,
    };
  }

  async free({ cache, samples, runsBefore }: FreeRequest): Promise<DiskUse> {
    if (runsBefore !== undefined) {
      await this.runs.deleteBefore(runsBefore);
      this.comparisons.deleteBefore(runsBefore);
    }
    if (samples) await this.datasets.deleteUnusedSamples();
    if (cache || runsBefore !== undefined) await this.results.views.clear();
    if (cache) this.facilities.engine.clearCache();
    return this.diskUse();
  }

  async deleteRun(id: string): Promise<void> {
    await this.runs.delete(id);
    await this.results.views.clear(this.facilities.folder.run(id));
  }

  /** Refuses new work and interrupts what is under way. What is stored can still be read. */
  async interrupt(): Promise<void> {
    this.closer.abort(new StagelightError('unavailable', 'The server is stopping.'));
    await this.notebooks.settled();
    await this.runs.history.background.idle();
    await this.comparisons.history.background.idle();
  }

  async close(): Promise<void> {
    const { engine, catalogue, folder } = this.facilities;
    await this.interrupt();
    // Unpacking a file or generating a sample stops only with its thread.
    await engine.close();
    await this.datasets.settled();
    await removeTree(folder.scratch);
    catalogue.close();
  }
}
