import {
  Brackets,
  Calendar,
  Clock,
  DecimalsArrowRight,
  Hash,
  ToggleLeft,
  Type,
} from 'lucide-react';
import { isScalarWord, type DataType } from '@/engine/model/data-type.ts';

const ICONS = {
  text: Type,
  integer: Hash,
  number: DecimalsArrowRight,
  boolean: ToggleLeft,
  date: Calendar,
  timestamp: Clock,
};

export function TypeIcon({ type }: { type: DataType }) {
  const Icon = isScalarWord(type) ? ICONS[type] : Brackets;
  return <Icon className="size-3 shrink-0 text-muted" aria-hidden />;
}
