import { InvalidArgumentError } from 'commander';

export const FAILED = 1;
export const WRONG_USAGE = 2;

/** The command was put together wrongly, whatever its job and files hold. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** Collects a repeated `--flag NAME=VALUE`. */
export function collectPairs(text: string, earlier: Record<string, string> = {}) {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

/** `partitionSize` as `--partition-size`. */
export function flagOf(setting: string): string {
  return `--${setting.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
