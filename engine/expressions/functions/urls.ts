import type { FunctionEntry } from '../entry.ts';
import { fail, quote } from '../failure.ts';
import { findAll } from '../java/regex.ts';
import { decodeForm, encodeForm, queryPattern, urlParts } from '../java/uri.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { takes } from '../type-rules.ts';

/** Undefined if the text is no URL. */
function urlPart(url: string, name: string, key?: string): string | null | undefined {
  if (key !== undefined && name !== 'QUERY') return null;
  const parts = urlParts(url);
  const part = parts && Object.hasOwn(parts, name) ? parts[name] : undefined;
  if (part === undefined) return parts && null;
  return key === undefined ? part : (findAll(part, queryPattern(key), 1)[0]?.[2] ?? null);
}

const partTypes = takes(['text', 'text', 'text?'], 'text');

export const URLS: FunctionEntry[] = [
  {
    name: 'parse_url',
    signature: 'parse_url(url, part[, key])',
    help: 'The PROTOCOL, AUTHORITY, USERINFO, HOST, PATH, QUERY, FILE or REF of a URL, or the value of one key of its QUERY.',
    types: partTypes,
    local: rowwise((url: string, name: string, key?: string) => {
      const part = urlPart(url, name, key);
      return part === undefined
        ? fail(`${quote(url)} is not a URL. try_parse_url gives NULL instead.`)
        : part;
    }),
    fails: true,
    examples: [
      ["parse_url('https://example.org:8080/a?x=1', 'HOST')", 'example.org'],
      ["parse_url('/a?x=1&y=%20', 'QUERY', 'y')", '%20'],
      ["parse_url('mailto:me@example.org', 'PATH')", null],
      ["parse_url('a b', 'PATH')", { error: 'not a URL' }],
    ],
  },
  {
    name: 'try_parse_url',
    signature: 'try_parse_url(url, part[, key])',
    help: 'parse_url, but NULL for text that is no URL.',
    types: partTypes,
    local: rowwise((url: string, name: string, key?: string) => urlPart(url, name, key) ?? null),
    fails: ({ args }) => args.length > 2,
    examples: [["try_parse_url('a b', 'PATH')", null]],
  },
  {
    name: 'url_encode',
    signature: 'url_encode(text)',
    help: 'As a form would send it.',
    types: takes(['text'], 'text'),
    local: rowwise(encodeForm),
    examples: [["url_encode('a é/~*')", 'a+%C3%A9%2F%7E*']],
  },
  {
    name: 'url_decode',
    signature: 'url_decode(text)',
    help: 'The reverse of url_encode.',
    types: takes(['text'], 'text'),
    local: rowwise(
      (text: string) =>
        decodeForm(text) ??
        fail(`In ${quote(text)}, a % lacks its two digits. try_url_decode gives NULL instead.`),
    ),
    fails: true,
    examples: [
      ["url_decode('a+%C3%A9')", 'a é'],
      ["url_decode('5%')", { error: 'lacks its two digits' }],
    ],
  },
  {
    name: 'try_url_decode',
    signature: 'try_url_decode(text)',
    help: 'url_decode, but NULL in place of an error.',
    types: takes(['text'], 'text'),
    local: rowwise((text: string) => decodeForm(text) ?? null),
    examples: [["try_url_decode('5%')", null]],
  },
];
