import { exportTable, renderTable, type Workspace } from '../../engine/index.ts';
import type { NotebookDetail } from '../../engine/model/api/notebooks.ts';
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

export function reportAside(notebook: NotebookDetail): void {
  for (const { label, text, status, error, run } of codeCells(notebook)) {
    for (const { message } of run?.notices ?? []) console.error(`notice: ${label}: ${message}`);
    if (!error) continue;
    const place = error.span ? `\n${excerpt(text, error.span)}` : '';
    console.error(`${status === 'skipped' ? status : 'error'}: ${label}: ${error.message}${place}`);
  }
}

export function cellsAsTables({ results }: Workspace, notebook: NotebookDetail): string[] {
  return codeCells(notebook)
    .filter(({ status }) => status === 'succeeded')
    .map(({ label, run, comparison }, i) => {
      const verdict = comparison?.verdict ? `${comparison.verdict}\n` : '';
      const table = renderTable(results.table(run!.id), TERMINAL_ROWS);
      return `${i > 0 ? '\n' : ''}${label}\n${table}${verdict}`;
    });
}

/** Each result is streamed as `run --format json` writes it, with its cell's members put in first. */
export async function* cellsAsJson({ results }: Workspace, { cells }: NotebookDetail) {
  yield Buffer.from('{"cells":[');
  for (const [i, { name = null, status, error, run, comparison }] of cells.entries()) {
    const members = JSON.stringify({ name, status, error, comparison: comparison?.result });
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
