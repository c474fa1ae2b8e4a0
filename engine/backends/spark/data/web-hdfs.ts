// Reads files from HDFS over its REST API, for the local engine.
import { StagelightError } from '../../../model/errors.ts';
import type { SparkOptions } from '../../../model/spark.ts';
import { webHdfsAddress } from '../settings.ts';
import { childPath, normalizePath } from './paths.ts';

export interface HdfsFile {
  name: string;
  bytes: number;
  read(signal?: AbortSignal): AsyncIterable<Uint8Array>;
}

interface FileStatus {
  pathSuffix: string;
  type: 'FILE' | 'DIRECTORY' | 'SYMLINK';
  length: number;
}

const ANSWER_MS = 10_000;

function nameNodeUrl(options: SparkOptions): URL {
  const address = webHdfsAddress(options);
  if (address && /^https?:\/\//i.test(address) && URL.canParse(address)) return new URL(address);
  throw new StagelightError(
    'unavailable',
    'Importing from HDFS is not set up. The operator can give --webhdfs http://NAMENODE:9870.',
  );
}

async function refusal(response: Response, nameNode: URL, path: string): Promise<StagelightError> {
  const answer = (await response.json().catch(() => undefined)) as
    { RemoteException?: { message?: string } } | undefined;
  const cause = answer?.RemoteException?.message?.split('\n')[0];
  if (response.status === 404 && cause) {
    return new StagelightError('not-found', `${path} does not exist in HDFS at ${nameNode.host}.`);
  }
  const code = response.status === 403 ? 'forbidden' : 'unavailable';
  const why = cause ?? `status ${response.status}. Check that it is a WebHDFS address.`;
  return new StagelightError(code, `The NameNode at ${nameNode.host} refused ${path}: ${why}`);
}

/** The address's own query, such as `?user.name=ada` or a delegation token, goes with each request. */
async function request(nameNode: URL, path: string, op: string, signal?: AbortSignal) {
  const url = new URL(nameNode);
  const prefix = url.pathname.replace(/(\/webhdfs\/v1)?\/*$/, '/webhdfs/v1');
  url.pathname = prefix + path.split('/').map(encodeURIComponent).join('/');
  url.searchParams.set('op', op);

  // The time limit is on the answer's start, not on the file that follows.
  const slow = new AbortController();
  const timer = setTimeout(() => slow.abort(), ANSWER_MS);
  // Only a read is redirected, to the DataNode that the NameNode chose.
  const redirect = op === 'OPEN' ? 'follow' : 'manual';
  const signals = signal ? [signal, slow.signal] : [slow.signal];
  const response = await fetch(url, { redirect, signal: AbortSignal.any(signals) })
    .catch(() => {
      signal?.throwIfAborted();
      const server = `The NameNode at ${nameNode.host}${op === 'OPEN' ? ', or its DataNode,' : ''}`;
      throw new StagelightError('unavailable', `${server} cannot be reached to read ${path}.`);
    })
    .finally(() => clearTimeout(timer));
  if (!response.ok) throw await refusal(response, nameNode, path);
  return response;
}

async function* readFile(nameNode: URL, path: string, bytes: number, signal?: AbortSignal) {
  const response = await request(nameNode, path, 'OPEN', signal);
  let received = 0;
  try {
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      received += chunk.length;
      yield chunk;
    }
  } catch {
    signal?.throwIfAborted();
    received = -1;
  }
  if (received < bytes) {
    throw new StagelightError('unavailable', `HDFS broke off in the middle of ${path}. Try again.`);
  }
}

/** The file at an HDFS path, or the data files of the folder there. */
export async function openHdfsFiles(options: SparkOptions, given: string): Promise<HdfsFile[]> {
  const nameNode = nameNodeUrl(options);
  const [, host = '', path = ''] =
    /^(?:hdfs:\/\/([^/:]*)[^/]*)?(\/.*)$/s.exec(normalizePath(given)) ?? [];
  if (!path || (host && host.toLowerCase() !== nameNode.hostname)) {
    const message = `Files are imported only from HDFS at ${nameNode.hostname}. Give a path there, such as /data/sales.csv.`;
    throw new StagelightError('forbidden', message);
  }

  const response = await request(nameNode, path, 'LISTSTATUS');
  const listing = (await response.json().catch(() => undefined)) as
    { FileStatuses?: { FileStatus: FileStatus[] } } | undefined;
  if (!listing?.FileStatuses) {
    throw new StagelightError('unavailable', `${nameNode.host} does not answer as WebHDFS does.`);
  }
  // Hadoop's own readers pass over names such as _SUCCESS too.
  const entries = listing.FileStatuses.FileStatus.filter(
    ({ pathSuffix }) => !/^[._]/.test(pathSuffix),
  );
  const folder = entries.find(({ type }) => type !== 'FILE');
  if (folder || entries.length === 0) {
    const fault = folder ? `holds the folder ${folder.pathSuffix}` : 'holds no data files';
    throw new StagelightError(
      'invalid-input',
      `${path} ${fault}. Give a file, or a folder of files.`,
    );
  }
  return entries.map(({ pathSuffix, length }) => {
    const file = pathSuffix ? childPath(path, pathSuffix) : path;
    const name = file.slice(file.lastIndexOf('/') + 1);
    return { name, bytes: length, read: (signal) => readFile(nameNode, file, length, signal) };
  });
}
