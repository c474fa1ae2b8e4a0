import {
  Binary,
  Braces,
  Brackets,
  Calendar,
  Clock,
  DecimalsArrowRight,
  Hash,
  Hourglass,
  ToggleLeft,
  Type,
  type LucideIcon,
} from 'lucide-react';
import type { DataType } from '@/engine/model/data-type.ts';

const ICONS: Partial<Record<DataType, LucideIcon>> = {
  text: Type,
  integer: Hash,
  number: DecimalsArrowRight,
  boolean: ToggleLeft,
  date: Calendar,
  timestamp: Clock,
  time: Clock,
  interval: Hourglass,
  binary: Binary,
  struct: Braces,
  map: Braces,
};

export function TypeIcon({ type }: { type: DataType }) {
  const Icon = ICONS[type] ?? Brackets;
  return <Icon className="size-3 shrink-0 text-muted" aria-hidden />;
}
