import { exportTable, renderTable, type Workspace } from '../../engine/index.ts';
import type { NotebookDetail } from '../../engine/model/api/notebooks.ts';
import { onlyPrinted } from '../../engine/model/api/programs.ts';
import type { RunDetail } from '../../engine/model/api/runs.ts';
import type { PrintedText } from '../../engine/model/events.ts';
import { isProgram } from '../../engine/model/job.ts';
import { cellLabel, isCode, readNotebook } from '../../engine/model/notebook/file.ts';
import { excerpt } from '../job-options.ts';

const TERMINAL_ROWS = 20;

function codeCells({ source, cells }: NotebookDetail) {
  return readNotebook(source)
    .cells.filter(isCode)
    .map((cell, i) => {
      const label = cellLabel(cell, i).replace(/\p{Cc}/gu, ' ');
      return { ...cells[i]!, text: cell.text, label };
    });
}

/** What a cell's program printed to one stream, in whole lines. */
async function printedBy(
  { runs }: Workspace,
  run: RunDetail | undefined,
  stream: PrintedText['stream'],
) {
  const pieces = run && isProgram(run.kind) ? await runs.printed(run.id) : [];
  const text = pieces.map((piece) => (piece.stream === stream ? piece.text : '')).join('');
  return text === '' || text.endsWith('\n') ? text : `${text}\n`;
}

export async function reportAside(workspace: Workspace, notebook: NotebookDetail): Promise<void> {
  for (const { label, text, status, error, run } of codeCells(notebook)) {
    for (const { message } of run?.notices ?? []) console.error(`notice: ${label}: ${message}`);
    process.stderr.write(await printedBy(workspace, run, 'stderr'));
    if (!error) continue;
    process.stderr.write(await printedBy(workspace, run, 'stdout'));
    const place = error.span ? `\n${excerpt(text, error.span)}` : '';
    console.error(`${status === 'skipped' ? status : 'error'}: ${label}: ${error.message}${place}`);
  }
}

export async function* cellsAsTables(workspace: Workspace, notebook: NotebookDetail) {
  const shown = codeCells(notebook).filter(({ status }) => status === 'succeeded');
  for (const [i, { label, run, comparison }] of shown.entries()) {
    const verdict = comparison?.verdict ? `${comparison.verdict}\n` : '';
    const printed = await printedBy(workspace, run, 'stdout');
    const table = onlyPrinted(run!)
      ? ''
      : renderTable(workspace.results.table(run!.id), TERMINAL_ROWS);
    yield Buffer.from(`${i > 0 ? '\n' : ''}${label}\n${printed}${table}${verdict}`);
  }
}

/** Each result is streamed as `run --format json` writes it, with its cell's members put in first. */
export async function* cellsAsJson(workspace: Workspace, { cells }: NotebookDetail) {
  const { results } = workspace;
  yield Buffer.from('{"cells":[');
  for (const [i, { name = null, status, error, run, comparison }] of cells.entries()) {
    const printed = (await printedBy(workspace, run, 'stdout')) || undefined;
    const members = JSON.stringify({
      name,
      status,
      error,
      printed,
      comparison: comparison?.result,
    });
    yield Buffer.from(`${i > 0 ? ',' : ''}${members.slice(0, -1)},`);
    if (run?.status !== 'succeeded') {
      yield Buffer.from('"columns":[],"rows":[],"notices":[]}');
      continue;
    }
    let brace = 1;
    for await (const chunk of exportTable(results.table(run.id), 'json', {
      notices: run.notices,
    })) {
      yield chunk.subarray(brace);
      brace = 0;
    }
  }
  yield Buffer.from(']}\n');
}
