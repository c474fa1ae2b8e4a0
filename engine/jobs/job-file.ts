import { isMap, isNode, isScalar, parseDocument, stringify, type Document } from 'yaml';
import type { z } from 'zod';
import type { Span } from '../model/errors.ts';
import { jobHeaderSchema, type Chart, type Job, type JobHeader } from '../model/job.ts';
import { findPythonHeader, PYTHON_MARK } from '../model/python-header.ts';
import { nearMiss, quoted } from '../sql/near-miss.ts';
import { refuse } from '../sql/refusal.ts';

const OPEN = '/*---';
const CLOSE = '---*/';

/** Where the YAML is, between the header's two marks. */
function findHeader(source: string): Span | undefined {
  // A row of dashes is an ordinary comment's decoration.
  const start = /^\s*\/\*---(?!-)/.exec(source)?.[0].length;
  if (start === undefined) return undefined;
  const end = source.indexOf(CLOSE, start);
  if (end >= 0) return { start, end };
  refuse(`The header is never closed. End it with ${CLOSE}.`, {
    start: start - OPEN.length,
    end: start,
  });
}

/** A Python header with a space for each line's `#`, so that it is YAML and keeps its offsets. */
function uncommented(source: string, { start, end }: Span): string {
  return source.slice(0, start) + source.slice(start, end).replace(/^#/gm, ' ') + source.slice(end);
}

function readYaml(source: string, at: Span): Document {
  const document = parseDocument(source.slice(at.start, at.end), { prettyErrors: false });
  const [error] = document.errors;
  if (!error) return document;
  const span = { start: at.start + error.pos[0], end: at.start + error.pos[1] };
  refuse(`The header is not valid YAML: ${error.message}.`, span);
}

/** The key at `path`, or failing that the nearest one above it. */
function keySpan(document: Document, path: PropertyKey[], at: Span): Span {
  if (path.length === 0) return at;
  const parent = document.getIn(path.slice(0, -1), true);
  const pairs = isMap(parent) ? parent.items : [];
  const key = pairs.find((pair) => isScalar(pair.key) && pair.key.value === path.at(-1))?.key;
  if (!isNode(key) || !key.range) return keySpan(document, path.slice(0, -1), at);
  return { start: at.start + key.range[0], end: at.start + key.range[1] };
}

function settingsAt(path: PropertyKey[]): string[] {
  const { roles, params, chart } = jobHeaderSchema.shape;
  if (path[0] === 'roles') return Object.keys(roles.unwrap().valueType.shape);
  if (path[0] === 'params') return Object.keys(params.unwrap().valueType.shape);
  return Object.keys(path[0] === 'chart' ? chart.unwrap().shape : jobHeaderSchema.shape);
}

function refuseIssue(issue: z.core.$ZodIssue, document: Document, at: Span): never {
  const where = issue.path.length > 0 ? `The header's ${issue.path.join('.')}` : 'The header';
  if (issue.code !== 'unrecognized_keys') {
    const problem = issue.message.replace(/^Invalid \w+: /, '').replace('undefined', 'nothing');
    refuse(`${where} is wrong: ${problem}.`, keySpan(document, issue.path, at));
  }
  const key = issue.keys[0]!;
  const known = settingsAt(issue.path);
  const near = nearMiss(key, known);
  const advice = near ? `Did you mean ${quoted(near)}?` : `It takes ${known.join(', ')}.`;
  const span = keySpan(document, [...issue.path, key], at);
  refuse(`${where} has no setting ${quoted(key)}. ${advice}`, span);
}

function readHeader(source: string, at: Span): JobHeader {
  const document = readYaml(source, at);
  let written: unknown;
  try {
    // A role with nothing to say of it may be a bare `name:`.
    written = document.toJS({
      reviver: (key, value) => {
        if (key !== 'roles' || typeof value !== 'object' || !value || Array.isArray(value))
          return value;
        return Object.fromEntries(Object.entries(value).map(([name, role]) => [name, role ?? {}]));
      },
    });
  } catch (error) {
    refuse(`The header is not valid YAML: ${(error as Error).message}.`, at);
  }
  // Compiling the schema costs more than it saves on one header.
  const { data, error } = jobHeaderSchema.safeParse(written ?? {}, { jitless: true });
  return data ?? refuseIssue(error.issues[0]!, document, at);
}

const SCRIPT_FILE = /\.[cm]?[jt]s$/i;
const SCRIPT_BODY = /^[ \t]*export\s+(?:async\s+)?(?:(?:function\*?|const|let|var)\s|\{)/m;

const PROGRAM_BODY =
  /^[ \t]*export\s*(?:default\b|\{[^}]*\bas\s+default\b|(?:async\s+)?(?:function|const)\s+main\b)/m;
const EXPORTS_MAP = /^[ \t]*export\s+(?:(?:function\*?|const|let|var)\s+map\b|\{[^}]*\bmap\b)/m;
const PYTHON_BODY = /^[ \t]*(?:from\s+pyspark\b\S*\s+import|import\s+pyspark\b)/m;
/** No SQL starts like this. */
const PYTHON_START =
  /^\s*(?:#|['"]{3}|import\s+[\w.]+(?:\s*[,;\n]|\s+as\s)|from\s+[\w.]+\s+import\s|(?:def|class|for|if)\s|with\s.*\sas\s+\w+:|print\(|(?:spark|sc)\.|\w+\s*=)/;

function guessKind(body: string, fileName: string): Job['kind'] {
  if (PROGRAM_BODY.test(body) && !EXPORTS_MAP.test(body)) return 'program';
  if (SCRIPT_FILE.test(fileName) || SCRIPT_BODY.test(body)) return 'script';
  return PYTHON_BODY.test(body) || PYTHON_START.test(body) ? 'python' : 'sql';
}

/** Reads the header. The body is checked when the job is planned. */
export function parseJob(source: string, fileName = ''): Job {
  const commented = findPythonHeader(source);
  if (commented) {
    const header = readHeader(uncommented(source, commented), commented);
    return { kind: 'python', header, source, bodyOffset: commented.end + PYTHON_MARK.length };
  }
  const at = findHeader(source);
  const header = at ? readHeader(source, at) : { roles: {}, params: {} };
  const bodyOffset = at ? at.end + CLOSE.length : 0;
  const guess = /\.py$/i.test(fileName) ? 'python' : guessKind(source.slice(bodyOffset), fileName);
  return { kind: header.kind ?? guess, header, source, bodyOffset };
}

/** One line of YAML, in which no column name can open or close a comment. */
function chartLine({ kind, x, y, ...rest }: Chart): string {
  const spell = (name: string) =>
    /^[a-z_]\w*$/i.test(name)
      ? stringify(name).trim()
      : JSON.stringify(name).replaceAll('*', '\\u002a');
  const settings = Object.entries({ kind, x, y: y.length > 0 ? y : undefined, ...rest }).flatMap(
    ([key, value]) => {
      if (value === undefined) return [];
      if (Array.isArray(value)) return `${key}: [${value.map(spell).join(', ')}]`;
      return `${key}: ${typeof value === 'string' ? spell(value) : value}`;
    },
  );
  return `chart: { ${settings.join(', ')} }`;
}

/** The same source with `chart` in its header. Everything else stays as it was written. */
export function withChart(source: string, chart: Chart): string {
  const line = chartLine(chart);
  const commented = findPythonHeader(source);
  if (commented) {
    const written = withChartLine(uncommented(source, commented), commented, line);
    const end = commented.end + written.length - source.length;
    const yaml = written.slice(commented.start, end).replace(/(?<=\n) /g, '#');
    return written.slice(0, commented.start) + yaml + written.slice(end);
  }
  const at = findHeader(source);
  if (at) return withChartLine(source, at, line);
  const body = source.replace(/^\uFEFF/, '');
  if (guessKind(body, '') !== 'python') return `${OPEN}\n${line}\n${CLOSE}\n${body}`;
  return body.replace(
    /^(#!.*\n)?/,
    (first) => `${first}${PYTHON_MARK}\n# ${line}\n${PYTHON_MARK}\n`,
  );
}

function withChartLine(source: string, at: Span, line: string): string {
  const text = source.slice(at.start, at.end);
  const { contents } = readYaml(source, at);
  const map = isMap(contents) ? contents : undefined;
  const old = map?.items.find(({ key }) => isScalar(key) && key.value === 'chart');
  const splice = (start: number, end: number, insert: string) =>
    source.slice(0, at.start + start) + insert + source.slice(at.start + end);
  if (isNode(old?.key) && isNode(old.value)) {
    const end = text.slice(0, old.value.range![1]).trimEnd().length;
    return splice(old.key.range![0], end, line);
  }
  const first = map?.range?.[0] ?? 0;
  if (map?.flow) return splice(first + 1, first + 1, ` ${line},`);
  const indent = ' '.repeat(first - text.slice(0, first).lastIndexOf('\n') - 1);
  return splice(text.trimEnd().length, text.length, `\n${indent}${line}\n`);
}
