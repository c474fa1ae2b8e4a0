import { Badge } from '@/components/ui/badge.tsx';
import type { JobKind } from '@/engine/model/job.ts';

const LABELS = {
  sql: 'SQL',
  script: 'Script',
  'k-means': 'K-means',
  program: 'Program',
  python: 'Python',
};

export function KindBadge({ kind }: { kind: JobKind }) {
  return <Badge>{LABELS[kind]}</Badge>;
}
