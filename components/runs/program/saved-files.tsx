import { ChevronRight, Download, File } from 'lucide-react';
import { memo, useState } from 'react';
import { apiUrl } from '@/components/api/client.ts';
import { Loaded } from '@/components/api/loaded.tsx';
import { IMMUTABLE, useApi } from '@/components/api/use-api.ts';
import { ButtonLink } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { formatCount, formatSize, plural } from '@/components/ui/format.ts';
import type { SavedFile } from '@/engine/model/api/programs.ts';

const useFolder = (id: string, path: string) =>
  useApi('listSavedFiles', { id, query: { path } }, IMMUTABLE);
const addressOf = (id: string, path: string) =>
  apiUrl('downloadSavedFile', { id, query: { path } });

/** Of a run that has ended. */
export const SavedFiles = memo(function SavedFiles({ runId }: { runId: string }) {
  const { data } = useFolder(runId, '');
  if (!data?.total) return null;
  const actions = data.total > 1 && (
    <ButtonLink size="sm" variant="ghost" icon={Download} download href={addressOf(runId, '')}>
      All, as a zip
    </ButtonLink>
  );
  return (
    <Card title="Saved files" actions={actions} flush>
      <div className="max-h-96 overflow-y-auto py-1 pr-2 pl-4">
        <Entries runId={runId} {...data} />
      </div>
    </Card>
  );
});

function Entries({
  runId,
  entries,
  total,
}: {
  runId: string;
  entries: SavedFile[];
  total: number;
}) {
  return (
    <ul>
      {entries.map((entry) => (
        <Entry key={entry.path} runId={runId} entry={entry} />
      ))}
      {total > entries.length && (
        <li className="py-1.5 text-xs text-muted">
          and {formatCount(total - entries.length)} more, which the zip has
        </li>
      )}
    </ul>
  );
}

function Entry({ runId, entry: { path, bytes, files } }: { runId: string; entry: SavedFile }) {
  const [isOpen, setOpen] = useState(false);
  const isFolder = files !== undefined;
  const name = <span className="truncate font-mono text-xs">{path.split('/').at(-1)}</span>;
  return (
    <li>
      <div className="flex h-8 items-center gap-2">
        {isFolder ? (
          <button
            type="button"
            aria-expanded={isOpen}
            className="flex h-7 min-w-0 items-center gap-2 rounded-xs hover:text-accent"
            onClick={() => setOpen(!isOpen)}
          >
            <ChevronRight
              className={`size-3.5 shrink-0 text-muted ${isOpen ? 'rotate-90' : ''}`}
              aria-hidden
            />
            {name}
          </button>
        ) : (
          <>
            <File className="size-3.5 shrink-0 text-muted" aria-hidden />
            {name}
          </>
        )}
        <span className="ml-auto text-xs whitespace-nowrap text-muted tabular-nums">
          {isFolder && `${plural(files, 'file')} · `}
          {formatSize(bytes)}
        </span>
        <ButtonLink
          size="sm"
          variant="ghost"
          icon={Download}
          download
          href={addressOf(runId, path)}
          aria-label={`Download ${path}${isFolder ? ' as a zip' : ''}`}
        />
      </div>
      {isOpen && <Folder runId={runId} path={path} />}
    </li>
  );
}

function Folder({ runId, path }: { runId: string; path: string }) {
  return (
    <div className="pl-5">
      <Loaded from={useFolder(runId, path)}>
        {(listing) => <Entries runId={runId} {...listing} />}
      </Loaded>
    </div>
  );
}
