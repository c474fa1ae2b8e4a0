import { Command } from 'cmdk';
import { useRouter } from 'next/navigation';
import { useApi } from '@/components/api/use-api.ts';
import { inputNames } from '@/components/history/entry-table.tsx';
import { MANUAL_PAGES } from '@/components/manual/pages.ts';
import { searchText } from '@/engine/model/search-text.ts';
import { pageCommands } from './commands.ts';
import { SECTIONS } from './navigation.tsx';

interface Item {
  label: string;
  hint?: string;
  run: () => void;
}

function matches(_value: string, search: string, words: string[] = []): number {
  const text = searchText(words.join(' '));
  return Number(
    searchText(search)
      .split(/\s+/)
      .every((word) => text.includes(word)),
  );
}

/** Finds a command, a job, a notebook, a dataset, a run or a page by its name. */
export default function CommandPalette({ onClose }: { onClose: () => void }) {
  const router = useRouter();
  const link = (label: string, href: string, hint?: string): Item => ({
    label,
    hint,
    run: () => router.push(href),
  });
  const groups: Record<string, Item[] | undefined> = {
    Commands: [
      ...[...pageCommands].map(({ label, key, shift, run }) => ({
        label,
        hint: key && `Ctrl+${shift ? 'Shift+' : ''}${key.length > 1 ? key : key.toUpperCase()}`,
        run,
      })),
      link('New query', '/jobs/new'),
      link('New script', '/jobs/new?kind=script'),
      link('New program', '/jobs/new?kind=program'),
      link('New Python program', '/jobs/new?kind=python'),
    ],
    'Go to': SECTIONS.map(({ label, href }) => link(label, href)),
    Datasets: useApi('listDatasets').data?.map(({ id, name }) => link(name, `/datasets/${id}`)),
    Jobs: useApi('listJobs').data?.map(({ id, name }) => link(name, `/jobs/${id}`)),
    Notebooks: useApi('listNotebooks')
      .data?.filter(({ origin }) => origin === 'own')
      .map(({ id, name }) => link(name, `/notebooks/${id}`)),
    'Recent runs': useApi('listRuns', { query: { limit: 20 } }).data?.map((run) =>
      link(run.name, `/runs/${run.id}`, inputNames(run)),
    ),
    Manual: Object.entries(MANUAL_PAGES).map(([page, title]) => link(title, `/manual/${page}`)),
  };
  return (
    <Command.Dialog
      open
      loop
      label="Commands"
      filter={matches}
      onOpenChange={onClose}
      overlayClassName="fixed inset-0 z-40 bg-scrim"
      contentClassName="fixed inset-x-4 top-[12vh] z-40 mx-auto max-w-lg overflow-hidden rounded-xl border bg-raised shadow-popup"
    >
      <Command.Input
        placeholder="Type a command, or a name"
        className="h-11 w-full border-b px-4 text-base outline-none! placeholder:text-muted"
      />
      <Command.List className="max-h-[min(24rem,60vh)] scroll-py-8 overflow-y-auto p-1.5">
        <Command.Empty className="p-4 text-center text-muted">Nothing has that name.</Command.Empty>
        {Object.entries(groups).map(
          ([group, items = []]) =>
            items.length > 0 && (
              <Command.Group
                key={group}
                heading={<span className="block px-2.5 pt-2 pb-1 text-xs text-muted">{group}</span>}
                value={group}
              >
                {items.map(({ label, hint, run }, i) => (
                  <Command.Item
                    key={i}
                    value={`${group} ${i}`}
                    keywords={[label, group]}
                    className="flex h-8 cursor-pointer items-center gap-4 rounded-md px-2.5 aria-selected:bg-accent-soft aria-selected:text-accent"
                    onSelect={() => {
                      onClose();
                      run();
                    }}
                  >
                    <span className="truncate">{label}</span>
                    <span className="ml-auto max-w-1/2 shrink-0 truncate text-xs text-muted">
                      {hint}
                    </span>
                  </Command.Item>
                ))}
              </Command.Group>
            ),
        )}
      </Command.List>
    </Command.Dialog>
  );
}
