// Logs: a web server's become columns, as does any for which the user gives a pattern.
import { StagelightError } from '../../../model/errors.ts';
import { decodeText, encodeText } from '../code-pages.ts';
import { DELIMITERS } from '../detect/dialect.ts';
import { share } from '../detect/sample.ts';
import { SEPARATOR, UNMATCHED } from '../recast-lines.ts';
import { cutsEvenly, type Recast } from './recast.ts';

const QUOTED = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`;
/** The common log format, perhaps after a virtual host, then what "combined" and nginx add. */
const ACCESS = new RegExp(
  String.raw`^(?:(\S+:\d+) )?(\S+(?:, \S+){0,16}) (\S+) ([^[]{1,200}) \[(\d\d?/\w{3}/\d{4}):([^\]]+)\] "(.*?)" (\d{3}|-) (\d+|-)(?: ${QUOTED} ${QUOTED})?(?: +(.*))?$`,
);
const REQUEST = /^([A-Z-]+) (.*?)(?: (HTTP\/\S+))?$/;
const ACCESS_COLUMNS = [
  'host',
  'identity',
  'user',
  'time',
  'method',
  'path',
  'protocol',
  'status',
  'bytes',
];

const CLOCK = String.raw`\d\d?:\d\d:\d\d`;
const LEVEL =
  /\b(TRACE|DEBUG|INFO|NOTICE|WARN(ING)?|ERROR|SEVERE|FATAL|CRITICAL)\b|\[(\w*:)?(debug|info|notice|warn|error|crit)\]/;
/** `time=… level=info …` */
const KEYED = /^(time|ts|level|lvl)=\S+ \w+=/;
/** A line that starts with its moment, as ISO 8601, syslog, Apache or Spark write it. */
const STAMPED = new RegExp(
  String.raw`^(<\d+>1? ?|\[|[A-Z]{4,7} +\[?)?(\d{2,4}[-/.]\d\d[-/.]\d{2,4}[ T]|(\w{3} )?\w{3} +\d\d? )?${CLOCK}([.,]\d+)?( \d{4}|Z|[-+][\d:]{4,5})?\]?:? +\S`,
);

function eachLine(fieldsOf: (line: string) => (string | undefined)[] | undefined) {
  return (text: string) =>
    text.replace(/[^\r\n]+/g, (line) => {
      const fields = line.includes(SEPARATOR)
        ? undefined
        : fieldsOf(line.replace(/^\ufeff|^\xef\xbb\xbf/, ''));
      return fields?.join(SEPARATOR) ?? UNMATCHED + line;
    });
}

/** Apache's and nginx's access logs. A dash stands for a missing value in them. */
export function accessLog(lines: string[]): Recast | undefined {
  if (!lines.slice(0, 5).some((line) => line.includes('] "'))) return undefined;
  const matches = lines.map((line) => ACCESS.exec(line)).filter((match) => match !== null);
  if (matches.length < lines.length * 0.8) return undefined;
  const has = (group: number) => matches.some((match) => match[group] !== undefined);
  const [hasServer, hasAgent, hasExtra] = [has(1), has(10), has(12)];
  const columns = [
    ...(hasServer ? ['server'] : []),
    ...ACCESS_COLUMNS,
    ...(hasAgent ? ['referrer', 'user_agent'] : []),
    ...(hasExtra ? ['extra'] : []),
  ];
  const convert = eachLine((line) => {
    const [
      whole,
      server,
      host,
      identity,
      user,
      day,
      clock,
      request = '',
      status,
      bytes,
      referrer,
      agent,
      extra,
    ] = ACCESS.exec(line) ?? [];
    const isWider = (server && !hasServer) || (agent && !hasAgent) || (extra && !hasExtra);
    if (whole === undefined || isWider) return undefined;
    const [, method, path = request, protocol] = REQUEST.exec(request) ?? [];
    const fields = [
      host,
      identity,
      user,
      `${day!} ${clock!}`,
      method,
      path,
      protocol,
      status,
      bytes,
    ];
    if (hasServer) fields.unshift(server);
    if (hasAgent) fields.push(referrer, agent);
    if (hasExtra) fields.push(extra);
    return fields.map((field) => (field === '-' ? '' : field));
  });
  return {
    delimiter: SEPARATOR,
    quote: '',
    mark: ' ',
    columns,
    form: "an access log's form",
    convert,
  };
}

/** Any other log: lines that open with a moment or a level, in no table's shape. */
export function isLog(lines: string[]): boolean {
  const isEntry = (line: string) =>
    STAMPED.test(line) || LEVEL.test(line.slice(0, 80)) || KEYED.test(line);
  // The lines of a stack trace belong to the entry above them.
  const heads = lines.filter(
    (line) => !/^(\s|Caused by|Traceback|[\w.$]+(Error|Exception))/.test(line),
  );
  if (heads.length < 2 || !isEntry(heads[0]!) || share(heads, isEntry) < 0.6) return false;
  // The comma of `10:00:00,123` is no delimiter.
  const messages = lines.map((line) => line.replace(/(?<=:\d\d),(?=\d{3}[ \]])/, '.'));
  // Like messages have like commas, but a table's first field is no sentence.
  const isDelimiter = (mark: string) =>
    cutsEvenly(messages, mark) && messages[0]!.split(mark)[0]!.split(' ').length < 4;
  if (DELIMITERS.some(isDelimiter)) return false;
  return (
    share(heads, (line) => LEVEL.test(line) || KEYED.test(line)) > 0.5 || !cutsEvenly(lines, / +/)
  );
}

/** Each named group of a regular expression is a column. */
export function patternRecast(source: string): Recast {
  const refuse = (cause: string) =>
    new StagelightError(
      'invalid-request',
      `The pattern ${cause}. Name each column, as in (?<level>\\w+) (?<message>.*).`,
    );
  let pattern: RegExp;
  try {
    // Python and Go spell a named group with a P.
    pattern = new RegExp(source.replaceAll('(?P<', '(?<'));
  } catch (error) {
    throw refuse(`is not a regular expression (${(error as Error).message.split(': ').at(-1)!})`);
  }
  const columns = Object.keys(new RegExp(`|${pattern.source}`).exec('')!.groups ?? {});
  if (columns.length === 0) throw refuse('has no named groups');
  const convertText = eachLine((line) => {
    const groups = pattern.exec(line)?.groups;
    return groups && Object.values(groups);
  });
  const convert: Recast['convert'] = (bytes, { decoding }) =>
    encodeText(convertText(decodeText(Buffer.from(bytes, 'latin1'), decoding)), decoding).toString(
      'latin1',
    );
  return {
    delimiter: SEPARATOR,
    quote: '',
    mark: ' ',
    columns,
    form: `the pattern ${source}`,
    convert,
  };
}
