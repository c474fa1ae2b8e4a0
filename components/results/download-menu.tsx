import { ChevronDown, Download } from 'lucide-react';
import { apiUrl } from '@/components/api/client.ts';
import { Button } from '@/components/ui/button.tsx';
import { Menu, MenuItem, MenuSeparator } from '@/components/ui/menu.tsx';
import { DOWNLOAD_FORMATS, type DownloadFormat } from '@/engine/model/api/results.ts';

const LABELS: Record<DownloadFormat, [label: string, hint?: string]> = {
  csv: ['CSV'],
  json: ['JSON'],
  parquet: ['Parquet'],
  xlsx: ['Excel', 'XLSX'],
  parts: ['Hadoop part files', 'ZIP'],
};

/** Each item downloads the whole result, whatever the table's sort and filters. */
export function DownloadMenu({ runId: id, result }: { runId: string; result: string }) {
  return (
    <Menu
      trigger={
        <Button size="sm" icon={Download}>
          Download
          <ChevronDown className="size-3 text-muted" aria-hidden />
        </Button>
      }
    >
      {DOWNLOAD_FORMATS.map((format) => (
        <MenuItem
          key={format}
          hint={LABELS[format][1]}
          download={apiUrl('downloadResult', { id, query: { result, format } })}
        >
          {LABELS[format][0]}
        </MenuItem>
      ))}
      <MenuSeparator />
      <MenuItem
        hint="formulas not escaped"
        download={apiUrl('downloadResult', { id, query: { result, raw: true } })}
      >
        Raw CSV
      </MenuItem>
    </Menu>
  );
}
