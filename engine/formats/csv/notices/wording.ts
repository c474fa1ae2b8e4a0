import type { Notice } from '../../../model/notice.ts';
import type { ReadOptions } from '../../../model/reading.ts';

const LONGEST_EXCERPT = 60;

/** Without `toLocaleString`, whose first call costs more than opening a file. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? one : many}`;
}

export function excerpt(text: string): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return `"${line.length > LONGEST_EXCERPT ? `${line.slice(0, LONGEST_EXCERPT)}…` : line}"`;
}

export function listed(names: string[], most = 6): string {
  const rest = names.length > most ? ` and ${names.length - most} more` : '';
  return names.slice(0, most).join(', ') + rest;
}

/** A notice whose message ends by naming the settings that `action` takes. */
export function withRemedy(code: string, fact: string, action: string, read: ReadOptions): Notice {
  const settings = Object.entries(read).map(([key, value]) => `${key}=${value}`);
  const label = action[0]!.toUpperCase() + action.slice(1);
  return {
    code,
    message: `${fact} To ${action}, set ${settings.join(' and ')}.`,
    remedy: { label, read },
  };
}
