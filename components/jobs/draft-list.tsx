import { Trash2 } from 'lucide-react';
import Link from 'next/link';
import { useState } from 'react';
import { Ago } from '@/components/ui/ago.tsx';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { Dialog } from '@/components/ui/dialog.tsx';
import { store } from '@/components/ui/use-stored.ts';
import { draftKey, isLoose, useDrafts } from './draft.ts';
import { runName } from './run-name.ts';

/** New jobs and edits of past runs that were never saved, newest first. */
export function DraftList() {
  const [doomed, setDoomed] = useState<{ name: string; title: string }>();
  const drafts = useDrafts()
    .filter(([name, { source }]) => isLoose(name) && source?.trim())
    .map(([name, { kind = 'sql', source = '', changedAt = '' }]) => ({
      name,
      changedAt,
      title: runName(kind, source) ?? 'Untitled',
    }))
    .sort((a, b) => b.changedAt.localeCompare(a.changedAt));
  if (drafts.length === 0) return null;
  return (
    <Card flush title="Unsaved drafts" description="Kept in this browser only">
      <ul className="max-h-52 divide-y overflow-y-auto">
        {drafts.map(({ name, title, changedAt }) => (
          <li key={name} className="flex h-10 items-center gap-3 px-4 hover:bg-canvas">
            <Link
              href={`/jobs/new?${new URLSearchParams({ draft: name })}`}
              prefetch={false}
              className="min-w-0 flex-1 truncate rounded-xs py-1 font-medium"
            >
              {title}
            </Link>
            <span className="text-xs max-sm:hidden">{changedAt && <Ago when={changedAt} />}</span>
            <Button
              variant="ghost"
              size="sm"
              icon={Trash2}
              aria-label={`Discard ${title}`}
              onClick={() => setDoomed({ name, title })}
            />
          </li>
        ))}
      </ul>
      {doomed && (
        <Dialog
          danger
          title={`Discard “${doomed.title}”?`}
          description="Its runs keep the source that they ran."
          action="Discard"
          onSubmit={() => store(draftKey(doomed.name), undefined)}
          onClose={() => setDoomed(undefined)}
        />
      )}
    </Card>
  );
}
