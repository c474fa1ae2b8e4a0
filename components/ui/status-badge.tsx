import { Badge, type Tone } from './badge.tsx';

const STATUSES = {
  queued: ['Queued', 'neutral'],
  running: ['Running', 'accent'],
  succeeded: ['Succeeded', 'success'],
  failed: ['Failed', 'danger'],
  cancelled: ['Cancelled', 'neutral'],
  interrupted: ['Interrupted', 'warning'],
} satisfies Record<string, [string, Tone]>;

export function StatusBadge({ status }: { status: keyof typeof STATUSES }) {
  const [label, tone] = STATUSES[status];
  return (
    <Badge tone={tone} dot>
      {label}
    </Badge>
  );
}
