import { StagelightError } from '../../../model/errors.ts';
import { adviceOpening, noticeText, type Notice, type Remedy } from '../../../model/notice.ts';
import type { ReadOptions } from '../../../model/reading.ts';

const LONGEST_EXCERPT = 60;
/** A folder of a thousand like files should not bring a thousand like notices. */
export const MOST_ALIKE = 3;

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

export const QUOTES_AS_TEXT: Remedy = {
  label: 'Read every quote as text',
  read: { quote: 'none' },
};

export function misfitCause(value: string, column: string, type: string): string {
  return `has "${value.slice(0, 80)}" in ${column}, which is not ${type === 'integer' ? 'an' : 'a'} ${type}`;
}

export function spelled(read: ReadOptions): string {
  const settings = Object.entries(read).map(([key, value]) => `${key}=${value}`);
  return settings.length > 3 ? listed(settings, 3) : settings.join(' and ');
}

/** A notice whose message ends by naming the settings that `action` takes. */
export function withRemedy(code: string, fact: string, action: string, read: ReadOptions): Notice {
  const remedy = { label: action[0]!.toUpperCase() + action.slice(1), read };
  return { code, message: `${fact}${adviceOpening(remedy)}${spelled(read)}.`, remedy };
}

/** The same notice with more to say, or with other settings for its remedy. */
export function reworded(notice: Notice, more: string, read = notice.remedy?.read): Notice {
  const { code, message, remedy } = notice;
  if (!remedy) return { ...notice, message: message + more };
  return { ...notice, ...withRemedy(code, noticeText(notice) + more, remedy.label, read!) };
}

/** A refusal that ends in `advice` on the command line, and in a button for each remedy on a page. */
export function offering(fact: string, advice: string, remedies: Remedy[]): StagelightError {
  const message = fact + (fact.includes('\n') ? '\n' : ' ') + advice;
  return new StagelightError('invalid-input', message).offering({ fact, remedies });
}

export const rowText = (cells: string[]) => excerpt(cells.filter((cell) => cell.trim()).join(', '));
