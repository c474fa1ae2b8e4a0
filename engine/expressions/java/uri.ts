// URLs as Java's URI class takes them apart, by RFC 2396, and as forms encode text.
import { remembering } from '../remembering.ts';

export type UrlParts = Partial<Record<string, string>>;

const PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s;
const ILLEGAL = /[\p{Cc}\p{Z}"<>\\^`{|}]|%(?![\da-fA-F]{2})|#.*#/u;
const LABEL = '[a-z\\d](?:[a-z\\d-]*[a-z\\d])?';
const BYTE = '(?:25[0-5]|2[0-4]\\d|[01]?\\d?\\d)';
const HOST = `\\[[\\da-f:.]+(?:%\\w+)?\\]|${BYTE}(?:\\.${BYTE}){3}|(?:(?:${LABEL}\\.)+(?=[a-z]))?${LABEL}\\.?`;
const SERVER = new RegExp(`^(?:([^@[\\]]*)@)?(${HOST})(?::\\d*)?$`, 'i');

/** By the names that parse_url gives them; undefined if the text is no URL. */
export function urlParts(url: string): UrlParts | undefined {
  const [, PROTOCOL, authority, PATH = '', QUERY, REF] = PARTS.exec(url)!;
  if (ILLEGAL.test(url) || (PROTOCOL !== undefined && !/^[a-z][a-z\d+.-]*$/i.test(PROTOCOL)))
    return undefined;
  if (PROTOCOL !== undefined && authority === undefined && !PATH.startsWith('/'))
    return PATH === '' && QUERY === undefined ? undefined : { PROTOCOL, REF };
  const [, USERINFO, HOST] = SERVER.exec(authority ?? '') ?? [];
  const hasBrackets = /[[\]]/.test(PATH + (HOST ? '' : (authority ?? '')));
  if (
    hasBrackets ||
    (authority === '' && url.endsWith('//') && PATH === '' && (QUERY ?? REF) === undefined)
  )
    return undefined;
  const FILE = QUERY === undefined ? PATH : `${PATH}?${QUERY}`;
  return { PROTOCOL, AUTHORITY: authority || undefined, USERINFO, HOST, PATH, QUERY, REF, FILE };
}

/** Spark reads the key as a regular expression, in which the value's group is the second. */
export const queryPattern = remembering((key: string) => `(&|^)${key}=([^&]*)`);

export function encodeForm(text: string): string {
  return encodeURIComponent(text)
    .replace(/[!'()~]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll('%20', '+');
}

/** Undefined if a % is not followed by two digits. */
export function decodeForm(text: string): string | undefined {
  if (/%(?![\da-f]{2})/i.test(text)) return undefined;
  return text
    .replaceAll('+', ' ')
    .replace(/(?:%..)+/g, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}
