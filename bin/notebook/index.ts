// `stagelight notebook`: a workspace in a temporary folder runs the cells just as a server's would.
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { galleryNotebooks, Workspace } from '../../engine/index.ts';
import type { NotebookDetail } from '../../engine/model/api/notebooks.ts';
import { StagelightError } from '../../engine/model/errors.ts';
import { plural } from '../../engine/model/figures.ts';
import { isCode, readNotebook, writeNotebook } from '../../engine/model/notebook/file.ts';
import { readFrontMatter, withParameter } from '../../engine/model/notebook/front-matter.ts';
import { formatSize } from '../../engine/model/size.ts';
import { engineOptionsOf, untilInterrupted, type EngineFlags } from '../engine-options.ts';
import { settingsOf } from '../job-options.ts';
import { inputFile, pathsByTable } from '../table-arguments.ts';
import { checkDestination, writeOut } from '../write-result.ts';
import { cellsAsJson, cellsAsTables, reportAside } from './print-cells.ts';
import { reportOf } from './report.ts';

export interface NotebookFlags extends EngineFlags {
  out?: string;
  format?: 'table' | 'json';
  param?: Record<string, string>;
  read?: Record<string, string>;
}

function sourceOf(word: string, mostBytes: number): string {
  const file = statSync(word, { throwIfNoEntry: false });
  if (file?.isFile() && file.size > mostBytes) {
    const message = `${word} is over the limit of ${formatSize(mostBytes)} for a notebook. Is it a data file?`;
    throw new StagelightError('limit-exceeded', message);
  }
  if (file?.isFile()) return readFileSync(word, 'utf8');
  const gallery = galleryNotebooks();
  const listed = gallery.find(({ id }) => id === word);
  if (listed) return listed.source;
  const ids = gallery.map(({ id }) => id).join(', ');
  throw new StagelightError('invalid-job', `${word} is neither a file nor in the gallery: ${ids}.`);
}

/** The notebook with the values of `--param` in its front matter, so that its report shows them. */
function withParameters({ source, params: used }: NotebookDetail, given: Record<string, string>) {
  const file = readNotebook(source);
  const { params, fault } = readFrontMatter(file.frontMatter);
  if (fault) throw new StagelightError('invalid-job', fault);
  const known = [...new Set([...Object.keys(params), ...used])];
  for (const [written, value] of Object.entries(given)) {
    const name = known.find((one) => one.toLowerCase() === written.toLowerCase());
    if (name === undefined) {
      const has = known.length > 0 ? known.join(', ') : 'none';
      throw new StagelightError(
        'invalid-job',
        `The notebook has no parameter ${written}. It has ${has}.`,
      );
    }
    file.frontMatter = withParameter(file.frontMatter, name, value);
  }
  return writeNotebook(file);
}

async function run(
  workspace: Workspace,
  file: string,
  words: string[],
  flags: NotebookFlags,
  signal: AbortSignal,
) {
  const { datasets, notebooks } = workspace;
  const settings = settingsOf(flags);
  const source = sourceOf(file, workspace.limits.jobSourceBytes);
  if (!readNotebook(source).cells.some(isCode))
    console.error(
      `notice: ${file} has no cell to run. One is a fenced block that opens with \`\`\`sql.`,
    );
  const inputs: Record<string, string> = {};
  for (const [table, paths] of pathsByTable(words)) {
    const files = paths.map(inputFile);
    const name = files.map((one) => one.name).join(', ');
    inputs[table] = await datasets.attach(name, files, flags.read ?? {});
  }
  const created = await notebooks.create({ source, fileName: basename(file), inputs });
  const { id } = created;
  notebooks.update(id, { source: withParameters(created, flags.param ?? {}) });

  await notebooks.run(id, 'all', 0, settings);
  await notebooks.settled(id);
  if (signal.aborted) throw new StagelightError('cancelled', 'It was cancelled.');
  const notebook = notebooks.get(id);
  await reportAside(workspace, notebook);
  if (flags.out !== undefined) await writeOut([await reportOf(workspace, id)], flags.out, signal);
  const format = flags.format ?? (flags.out === undefined ? 'table' : undefined);
  const print = format && { table: cellsAsTables, json: cellsAsJson }[format];
  if (print) await writeOut(print(workspace, notebook), undefined, signal);

  const failed = notebook.cells.filter(({ due }) => due).length;
  if (failed === 0) return;
  const message = `${failed} of ${plural(notebook.cells.length, 'cell')} did not succeed.`;
  throw new StagelightError('job-failed', message);
}

export async function runNotebook(file: string, words: string[], flags: NotebookFlags) {
  checkDestination({ out: flags.out, format: 'table' });
  // Naming the file is consent to run its Python.
  const options = { ...engineOptionsOf(flags), allowPython: true };
  const folder = mkdtempSync(join(tmpdir(), 'stagelight-'));
  await untilInterrupted(async (signal) => {
    const workspace = await Workspace.open(folder, options);
    signal.addEventListener('abort', () => void workspace.interrupt());
    await run(workspace, file, words, flags, signal).finally(() => workspace.close());
  }).finally(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
}
