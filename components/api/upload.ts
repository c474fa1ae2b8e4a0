import { StagelightError } from '@/engine/model/errors.ts';
import { apiUrl, refusal, unreachable, type Answer } from './client.ts';

/** Streams a file, or a form of a table's files, from disk to a new dataset. */
export function uploadFile(
  name: string,
  body: File | FormData,
  onProgress: (bytes: number) => void,
  signal: AbortSignal,
) {
  return new Promise<Answer<'uploadDataset'>>((resolve, reject) => {
    signal.throwIfAborted();
    // Unlike `fetch`, it tells its progress.
    const request = new XMLHttpRequest();
    const isFile = body instanceof File;
    request.open('POST', apiUrl(isFile ? 'uploadDataset' : 'uploadTable', { query: { name } }));
    if (isFile) request.setRequestHeader('content-type', 'application/octet-stream');
    request.upload.onprogress = ({ loaded }) => onProgress(loaded);
    request.onload = () => {
      if (request.status >= 400) reject(refusal(request.status, request.responseText));
      else resolve(JSON.parse(request.responseText) as Answer<'uploadDataset'>);
    };
    request.onerror = () => reject(unreachable());
    request.onabort = () => reject(new StagelightError('cancelled', 'The upload was cancelled.'));
    signal.addEventListener('abort', () => request.abort());
    request.send(body);
  });
}
