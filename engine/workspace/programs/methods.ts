// The editor's help on Spark's classes, read from the libraries' own source so that nothing is listed twice.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ProgramMethod } from '../../model/api/programs.ts';
import { packagePath } from '../../package-path.ts';

interface Written {
  name: string;
  /** Absent for a property. */
  parameters?: string;
  returns?: string;
  doc?: string;
}

interface Library {
  folder: string[];
  /** The class that users know a class of the source as, since the large ones are made of parts. */
  ownerOf(file: string, name: string): string | undefined;
  members(body: string): Written[];
}

const TYPESCRIPT_MEMBER =
  /^(?: {2}\/\*\*((?:[^*]|\*(?!\/))*)\*\/\n)? {2}(?:readonly (\w+): (.*);|\*?(\w+)(?:<[^(\n]*>)?\(((?:.|\n {4})*?)(?:\n {2})?\): (.*?)(?: \{\}?|;)$)/gm;
const PYTHON_MEMBER =
  /^( {4}@property\n)? {4}def (\w+)\(([^]*?)\) -> (.*?):.*\n(?: {8}"""([^]*?)(?:"""|\n\n))?/gm;
const PYTHON_CLASSES = /^(SparkContext|SparkSession|DataFrame(Reader|Writer)|GroupedData)$/;

const LIBRARIES: Record<'program' | 'python', Library> = {
  program: {
    folder: ['engine', 'jobs', 'program', 'typescript', 'library'],
    ownerOf: (_, name) => (name === 'SparkContext' ? name : /^rdd/i.test(name) ? 'RDD' : undefined),
    members: (body) =>
      [...body.matchAll(TYPESCRIPT_MEMBER)].map(([, doc, field, type, name, given, returns]) => ({
        name: field ?? name!,
        parameters: given?.replace(/^\s*this: \w+<[^>]*>,?/, ''),
        returns: type ?? returns,
        doc: doc?.replace(/^ *\*/gm, ''),
      })),
  },
  python: {
    folder: ['python', 'pyspark'],
    ownerOf(file, name) {
      if (PYTHON_CLASSES.test(name)) return name;
      if (/^_|Functions$|^(Observation|BoundedFloat)$/.test(name)) return undefined;
      if (/^core.(?!steps)/.test(file)) return 'RDD';
      return /^sql.(frame.|dataframe)/.test(file) ? 'DataFrame' : undefined;
    },
    members(body) {
      const own = [...body.matchAll(PYTHON_MEMBER)].map(
        ([, isProperty, name, given, returns, doc]) => ({
          name: name!,
          parameters: isProperty ? undefined : given!.replace(/^\s*(self|cls)\b[^,]*,?/, ''),
          returns,
          doc,
        }),
      );
      const aliases = [...body.matchAll(/^ {4}(\w+) = (\w+)$/gm)].flatMap(([, alias, name]) =>
        own.filter((member) => member.name === name).map((member) => ({ ...member, name: alias! })),
      );
      return [...own, ...aliases];
    },
  },
};

const oneLine = (text = '') => text.replace(/\s+/g, ' ').trim();

function methodOf(owner: string, { name, parameters, returns = '', doc }: Written): ProgramMethod {
  const given = parameters === undefined ? '' : `(${oneLine(parameters).replace(/,$/, '')})`;
  const gives = /^(this|Self)$/.test(returns)
    ? owner
    : /^(?:Pair)?(RDD|DataFrame\w*|GroupedData|Spark(?:Context|Session))\b(?!.*\[\]$)/.exec(
        returns,
      )?.[1];
  return {
    owner,
    name,
    signature: `${name}${given}: ${returns}`.replace(/Widen<(\w+)>/g, '$1'),
    help: oneLine(doc),
    gives,
  };
}

function methodsOf(kind: keyof typeof LIBRARIES): ProgramMethod[] {
  const library = LIBRARIES[kind];
  const folder = packagePath(...library.folder);
  const methods = new Map<string, ProgramMethod>();
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    if (!/\.(ts|py)$/.test(file)) continue;
    const source = readFileSync(join(folder, file), 'utf8').replaceAll('\r', '');
    for (const [, name, body] of source.matchAll(/^[a-z ]*class (\w+).*\n((?:(?: .*)?\n)*)/gm)) {
      const owner = library.ownerOf(file, name!);
      for (const member of owner ? library.members(body!) : []) {
        const key = `${owner}.${member.name}`;
        const isHidden = member.name.startsWith('_') || member.doc?.includes('@internal');
        if (!isHidden && member.returns !== 'NoReturn' && !methods.has(key))
          methods.set(key, methodOf(owner!, member));
      }
    }
  }
  return [...methods.values()];
}

/** An RDD's methods do the same in both languages, so Python's borrow whatever help names no code. */
export function programMethods(kind: keyof typeof LIBRARIES): ProgramMethod[] {
  const methods = methodsOf(kind);
  if (kind === 'program') return methods;
  const shared = methodsOf('program').filter(
    ({ owner, help }) => owner === 'RDD' && !/`|array/.test(help),
  );
  return methods.map((method) => {
    const twin = shared.find(({ owner, name }) => owner === method.owner && name === method.name);
    return { ...method, help: method.help || (twin?.help ?? '') };
  });
}
