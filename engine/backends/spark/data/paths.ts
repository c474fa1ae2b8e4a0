import { StagelightError } from '../../../model/errors.ts';

/** Hadoop reads these as a pattern, which could match outside a root. */
const PATTERN = /[*?[\]{}\\\p{Cc}]/u;

/**
 * One spelling for each place: no repeated or closing slash, and a lower-case scheme and host. A name
 * without a port keeps its case, since it may be an HDFS nameservice, which Hadoop looks up as it is.
 */
export function normalizePath(path: string): string {
  const [, scheme = '', authority = '', rest = ''] =
    /^(?:([a-z][a-z\d+.-]*:)(?:\/\/([^/]*))?)?(.*)$/is.exec(path.trim())!;
  const segments = rest.split('/').filter((segment) => segment !== '' && segment !== '.');
  const isAbsolute = rest.startsWith('/') || (authority !== '' && rest === '');
  if (!isAbsolute || segments.includes('..') || PATTERN.test(rest) || /[{}*?\\]/.test(authority)) {
    throw new StagelightError(
      'invalid-request',
      `${path} is not a plain, absolute path. Give one such as hdfs://namenode:8020/data/sales, ` +
        'without .. or wildcards.',
    );
  }
  const server = authority.replace(/[^@]*:\d+$/, (host) => host.toLowerCase());
  return `${scheme && `${scheme.toLowerCase()}//${server}`}/${segments.join('/')}`;
}

export function childPath(folder: string, name: string): string {
  return `${folder.replace(/\/$/, '')}/${name}`;
}

const serverOf = (path: string) => /^[^/]+\/\/[^/]*/.exec(path)?.[0] ?? '';

/** The path in its one spelling, if it is one of the roots or lies under one. */
export function allowedPath(path: string, roots: string[]): string {
  const normal = normalizePath(path);
  const inside = roots.map(normalizePath).flatMap((root) => {
    // Of two spellings of a server's name, the operator's is the one that the cluster knows.
    const [server, given] = [serverOf(root), serverOf(normal)];
    const respelled = server + normal.slice(given.length);
    const isUnder = childPath(respelled, '').startsWith(childPath(root, ''));
    return isUnder && server.toLowerCase() === given.toLowerCase() ? respelled : [];
  });
  if (inside.length > 0) return inside.includes(normal) ? normal : inside[0]!;
  throw new StagelightError(
    'forbidden',
    roots.length > 0
      ? `${normal} is outside the folders allowed on the cluster: ${roots.join(', ')}.`
      : 'No folder on the cluster is allowed. The operator can allow one with --spark-root.',
  );
}

/** Where this machine finds a `file:` path, which is taken to be shared with the cluster. */
export function sharedFolder(path: string): string | undefined {
  return /^file:\/\/(\/.*)$/s.exec(path)?.[1];
}

export function takenPath(path: string): string {
  return `${path} already exists, and is never overwritten. Choose a new folder.`;
}

const PATH_FAULTS: [RegExp, StagelightError['code'], (path: string) => string][] = [
  [/PATH_NOT_FOUND|FileNotFoundException/, 'not-found', (path) => `${path} does not exist.`],
  [/PATH_ALREADY_EXISTS/, 'conflict', takenPath],
  [
    /UNABLE_TO_INFER_SCHEMA/,
    'invalid-input',
    (path) => `${path} holds no data in that format. Check the path and the format.`,
  ],
  [
    /CANNOT_READ_FILE_FOOTER|not a Parquet file/,
    'invalid-input',
    (path) => `${path} holds a file that is not Parquet. Check the format.`,
  ],
  [/Permission denied/, 'forbidden', (path) => `Spark's user has no permission for ${path}.`],
  [
    /Connection refused|connection exception|UnknownHost|timeout exception|No Route to Host/i,
    'unavailable',
    (path) => {
      const nameNode = /^hdfs:\/\/([^/]+)/.exec(path)?.[1];
      const server = nameNode ? `the NameNode at ${nameNode}` : 'the file system';
      return `Spark cannot reach ${server}, which holds ${path}. Check that it is running.`;
    },
  ],
];

/** Runs `work`, and restates what Spark says of a missing, taken or unreachable path. */
export async function atPath<Result>(path: string, work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof StagelightError) || error.code !== 'job-failed') throw error;
    const fault = PATH_FAULTS.find(([pattern]) => pattern.test(error.message));
    throw fault ? new StagelightError(fault[1], fault[2](path)) : error;
  }
}
