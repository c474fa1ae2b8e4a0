import { GitCompareArrows, RotateCw, TextCursorInput } from 'lucide-react';
import { useState } from 'react';
import { api } from '@/components/api/client.ts';
import { useApi } from '@/components/api/use-api.ts';
import { workersExperiment } from '@/components/compare/compare-button.tsx';
import { runSettingsText } from '@/components/runs/run-settings-text.ts';
import { useOpen } from '@/components/runs/use-open.ts';
import { useRunAgain } from '@/components/runs/use-run-again.ts';
import { Button } from '@/components/ui/button.tsx';
import { formatCount, formatDuration } from '@/components/ui/format.ts';
import { MenuItem } from '@/components/ui/menu.tsx';
import { NameDialog } from '@/components/ui/name-dialog.tsx';
import { Td, Th } from '@/components/ui/table.tsx';
import type { RunEntry } from '@/engine/model/api/runs.ts';
import { MOST_VARIANTS } from '@/engine/model/comparison.ts';
import { EntryList } from './entry-list.tsx';
import { renameRun } from './rename-run.ts';
import { KEEP_FRESH, useHistoryQuery } from './use-history-query.ts';

function comparePast(ticked: RunEntry[]) {
  if (ticked.length < 2 || ticked.some((run) => run.status !== 'succeeded')) {
    throw new Error('Tick two or more runs that succeeded. The oldest is the baseline.');
  }
  if (ticked.length > MOST_VARIANTS) {
    throw new Error(
      `At most ${MOST_VARIANTS} runs can be compared at once. Untick ${ticked.length - MOST_VARIANTS}.`,
    );
  }
  const oldestFirst = ticked.toSorted((a, b) => a.createdAt.localeCompare(b.createdAt));
  return api('comparePastRuns', { body: { runs: oldestFirst.map((run) => run.id) } });
}

export function RunList() {
  const runs = useApi('listRuns', { query: useHistoryQuery().query }, KEEP_FRESH);
  const [renaming, setRenaming] = useState<RunEntry>();
  const again = useRunAgain();
  const compareTicked = useOpen('compare', comparePast);
  const compareWorkers = useOpen('compare', async (id: string) =>
    api('compareRun', { id, body: { experiment: await workersExperiment() } }),
  );
  return (
    <>
      <EntryList
        kind="run"
        from={runs}
        advice="Press “Run on sample” on any job, and its run will be kept here."
        headers={
          <>
            <Th>Settings</Th>
            <Th numeric>Time</Th>
            <Th numeric>Result rows</Th>
          </>
        }
        cells={(run) => (
          <>
            <Td className="max-w-72 truncate text-muted">{runSettingsText(run).join(', ')}</Td>
            <Td numeric>{run.durationMs === undefined ? '–' : formatDuration(run.durationMs)}</Td>
            <Td numeric>{run.rows === undefined ? '–' : formatCount(run.rows)}</Td>
          </>
        )}
        menu={(run) => (
          <>
            <MenuItem icon={RotateCw} onSelect={() => again.run(run.id)}>
              Run again
            </MenuItem>
            <MenuItem icon={GitCompareArrows} onSelect={() => compareWorkers.run(run.id)}>
              {' '}
              Compare one worker with several{' '}
            </MenuItem>
            <MenuItem icon={TextCursorInput} onSelect={() => setRenaming(run)}>
              Rename…
            </MenuItem>
          </>
        )}
        bulk={(ticked) => (
          <Button
            variant="primary"
            icon={GitCompareArrows}
            busy={compareTicked.busy}
            onClick={() => compareTicked.run(ticked)}
          >
            Compare
          </Button>
        )}
      />
      {renaming && <NameDialog {...renameRun(renaming)} onClose={() => setRenaming(undefined)} />}
    </>
  );
}
