import { Ellipsis, Trash2 } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button.tsx';
import { formatAgo, formatDateTime } from '@/components/ui/format.ts';
import { Menu, MenuItem } from '@/components/ui/menu.tsx';
import { StatusBadge } from '@/components/ui/status-badge.tsx';
import { Table, Td, Th } from '@/components/ui/table.tsx';
import type { RunEntry } from '@/engine/model/api/runs.ts';

export type Entry = Pick<RunEntry, 'id' | 'name' | 'inputs' | 'status' | 'createdAt'>;

export const inputNames = ({ inputs }: Pick<Entry, 'inputs'>) =>
  Object.values(inputs)
    .map(({ name }) => name)
    .join(', ');

export interface EntryColumns<Item> {
  kind: 'run' | 'comparison';
  /** The headers and cells that are particular to the kind. */
  headers: ReactNode;
  cells: (entry: Item) => ReactNode;
  menu: (entry: Item) => ReactNode;
}

interface EntryTableProps<Item> extends EntryColumns<Item> {
  entries: Item[];
  ticked: Item[];
  onTick: (ticked: Item[]) => void;
  onDelete: (entry: Item) => void;
}

export function EntryTable<Item extends Entry>(props: EntryTableProps<Item>) {
  const { kind, headers, cells, menu, entries, ticked, onTick, onDelete } = props;
  const tickBox = (label: string, items: Item[]) => {
    const others = ticked.filter(({ id }) => !items.some((item) => item.id === id));
    const checked = ticked.length - others.length === items.length;
    return (
      <input
        type="checkbox"
        aria-label={label}
        checked={checked}
        onChange={() => onTick(checked ? others : [...others, ...items])}
        className="block size-3.5 accent-accent-solid"
      />
    );
  };
  return (
    <Table label={kind === 'run' ? 'Runs' : 'Comparisons'}>
      <thead>
        <tr>
          <Th className="w-0 pr-0!">{tickBox('Tick all', entries)}</Th>
          <Th>Job and data</Th>
          <Th>Status</Th>
          {headers}
          <Th numeric>Started</Th>
          <Th className="w-0">
            <span className="sr-only">Actions</span>
          </Th>
        </tr>
      </thead>
      <tbody>
        {entries.map((entry) => {
          const { id, name, status, createdAt } = entry;
          const title = `${name}, ${formatDateTime(createdAt)}`;
          return (
            <tr key={id}>
              <Td className="pr-0!">{tickBox(`Tick ${title}`, [entry])}</Td>
              <Td className="max-w-48 py-1.5 sm:max-w-80">
                <Link
                  href={`/${kind === 'run' ? 'runs' : 'compare'}/${id}`}
                  prefetch={false}
                  className="block truncate rounded-xs font-medium hover:text-accent"
                >
                  {name}
                  <span className="block truncate text-xs font-normal text-muted">
                    {inputNames(entry)}
                  </span>
                </Link>
              </Td>
              <Td>
                <StatusBadge status={status} />
              </Td>
              {cells(entry)}
              <Td numeric className="text-muted">
                <time dateTime={createdAt} title={formatDateTime(createdAt)}>
                  {formatAgo(createdAt)}
                </time>
              </Td>
              <Td className="pl-0!">
                <Menu
                  trigger={
                    <Button
                      variant="ghost"
                      size="sm"
                      icon={Ellipsis}
                      aria-label={`Actions for ${title}`}
                    />
                  }
                >
                  {menu(entry)}
                  <MenuItem icon={Trash2} danger onSelect={() => onDelete(entry)}>
                    Delete
                  </MenuItem>
                </Menu>
              </Td>
            </tr>
          );
        })}
      </tbody>
    </Table>
  );
}
