// What a program reads, as far as its text shows. This only proposes datasets: a name that it misses can
// be given by hand, and one that it wrongly finds stops no run.
import { isStagelightError } from '../../model/errors.ts';
import { sameName } from '../../sql/bind/scope.ts';
import { parseSql, tablesRead } from '../../sql/index.ts';

export interface ProgramReads {
  /** Paths and tables, without those that the program makes itself. */
  names: string[];
  views: string[];
  /** Some name is worked out as it runs, perhaps from one of its `texts`. */
  isOpen: boolean;
  texts: string[];
  usesArgs: boolean;
}

const QUOTED = String.raw`'(?:\\[^]|[^'\\\n])*'|"(?:\\[^]|[^"\\\n])*"`;
const COMMENTS_AND_TEXTS = {
  program: new RegExp(
    String.raw`//.*|/\*[^]*?(?:\*/|$)|(${QUOTED}|\x60(?:\\[^]|[^\x60\\])*\x60)`,
    'g',
  ),
  python: new RegExp(
    String.raw`#.*|((?:\b[rRfFu]{1,2})?(?:"{3}[^]*?"{3}|'{3}[^]*?'{3}|${QUOTED}))`,
    'g',
  ),
};

/** A call, with its first argument if that is a text or a variable alone, and a text after that. */
const CALL =
  /\b(\w+)\s*(?:<[^()]{0,200}>)?\((?=\s*(?:(?:\w+\s*=\s*)?(«\d+»|\w+)\s*(?:\)|,\s*(?:mode\s*=\s*)?(«\d+»)?))?)/g;
const READS =
  /^(textFile|wholeTextFiles|binaryFiles|pickleFile|addFile|table|read_(csv|json|parquet|table|excel)|loadtxt|genfromtxt)$/;
const WRITES = /^(saveAs\w+File|save|to_(csv|json|parquet|excel))$/;
const FORMATS = /^(csv|json|parquet|text|load)$/;
const MAKES_VIEW = /^(create\w*TempView|registerTempTable|saveAsTable)$/;
const USES_ARGS = {
  program:
    /\bexport\s+default\s+(?:async\s+)?(?:function\b\s*\w*\s*)?\([^,)]*,\s*[^\s)]|\bmain\s*\([^,)]*,\s*[^\s)]/,
  python: /\bargv\b|\bparse_args\b/,
};

/** The code without its comments, and with `«n»` for its nth text. A text with holes has no value. */
function withoutTexts(kind: 'program' | 'python', source: string) {
  const texts: { text: string; hasHoles: boolean }[] = [];
  const code = source.replace(COMMENTS_AND_TEXTS[kind], (_, written?: string) => {
    if (!written) return ' ';
    const [, prefix = '', quote, text = ''] = /^(\w*)("{3}|'{3}|.)([^]*)\2$/.exec(written)!;
    const hasHoles = /f/i.test(prefix) ? text.includes('{') : quote === '`' && text.includes('${');
    const escaped = (_: string, one: string) => (/[nt\n]/.test(one) ? ' ' : one);
    const plain = /r/i.test(prefix) ? text : text.replace(/\\([^])/g, escaped);
    return `«${texts.push({ text: plain, hasHoles }) - 1}»`;
  });
  return { code, texts };
}

function tablesOfQuery(sql: string): string[] | undefined {
  try {
    return tablesRead(parseSql(sql));
  } catch (error) {
    if (isStagelightError(error)) return undefined;
    throw error;
  }
}

export function programReads(kind: 'program' | 'python', source: string): ProgramReads {
  const { code, texts } = withoutTexts(kind, source);
  const constants = new Map<string, string>();
  for (const [, name, text] of code.matchAll(/\b(\w+)(?:\s*:\s*\w+)?\s*=\s*(«\d+»)[ \t]*[;\r\n]/g))
    constants.set(name!, text!);
  function valueOf(word = ''): string | undefined {
    const found = texts[Number(/^«(\d+)»$/.exec(constants.get(word) ?? word)?.[1])];
    return found && !found.hasHoles ? found.text : undefined;
  }

  const read: (string | undefined)[] = [];
  const written: string[] = [];
  const views: string[] = [];
  const isWritten = (name: string) => written.some((path) => `${name}/`.startsWith(`${path}/`));
  const reads = (name?: string) => void (!(name && isWritten(name)) && read.push(name));
  const writes = (path?: string) => void (path && written.push(path));
  for (const { 1: method = '', 2: first, 3: second, index } of code.matchAll(CALL)) {
    const value = valueOf(first);
    if (method === 'open') (/[wax]/.test(valueOf(second) ?? '') ? writes : reads)(value);
    else if (READS.test(method)) reads(value);
    else if (WRITES.test(method)) writes(value);
    else if (MAKES_VIEW.test(method) && value) views.push(value);
    else if (FORMATS.test(method) && code[index - 1] === '.') {
      const sides = code.slice(Math.max(0, index - 500), index).match(/\.(read|write)\b(?!\()/g);
      if (sides) (sides.at(-1) === '.read' ? reads : writes)(value);
    } else if (method === 'sql') {
      const view = /\bcreate\b[\w\s]*?\bview\s+(\w+)/i.exec(value ?? '')?.[1];
      if (view) views.push(view);
      read.push(...((value && tablesOfQuery(value)) || [undefined]));
    }
  }
  const isView = (name: string) => views.some((view) => sameName(view, name));
  return {
    names: [...new Set(read)].flatMap((name) => (name && !isView(name) ? name : [])),
    views,
    isOpen: read.includes(undefined),
    texts: texts.map(({ text }) => text),
    usesArgs: USES_ARGS[kind].test(code),
  };
}
