import { FileText } from 'lucide-react';
import { useRouter, useSearchParams } from 'next/navigation';
import { useCommand } from '@/components/shell/commands.ts';
import { ButtonLink } from '@/components/ui/button.tsx';

/** What the page's address says of how a result is shown. */
const SHOWN = ['chart', 'view', 'x', 'y'];

/** The address of another page of the same run, with the chart and the view as they are here. */
export function useShownAt(path: string): string {
  const shown = [...useSearchParams()].filter(([name]) => SHOWN.includes(name));
  return shown.length > 0 ? `${path}?${new URLSearchParams(shown)}` : path;
}

/** Leads to the report of the page at `path`, as printing that page does. */
export function ReportButton({ path, compact }: { path: string; compact?: boolean }) {
  const router = useRouter();
  const href = useShownAt(`${path}/report`);
  useCommand({
    label: 'Open the report, to print or download',
    key: 'p',
    run: () => router.push(href),
  });
  return (
    <ButtonLink icon={FileText} href={href} {...(compact && { size: 'sm', variant: 'ghost' })}>
      Report
    </ButtonLink>
  );
}
