import { formatAgo, formatDateTime } from './format.ts';

export function Ago({ when }: { when: string }) {
  return (
    <time dateTime={when} title={formatDateTime(when)} className="text-muted">
      {formatAgo(when)}
    </time>
  );
}
