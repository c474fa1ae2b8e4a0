import { StagelightError } from '@/engine/model/errors.ts';
import { apiUrl, refusal, unreachable, type Answer } from './client.ts';

/** Streams a file from disk to a new dataset. Unlike `fetch`, XMLHttpRequest tells its progress. */
export function uploadFile(file: File, onProgress: (bytes: number) => void, signal: AbortSignal) {
  return new Promise<Answer<'uploadDataset'>>((resolve, reject) => {
    signal.throwIfAborted();
    const request = new XMLHttpRequest();
    request.open('POST', apiUrl('uploadDataset', { query: { name: file.name } }));
    request.setRequestHeader('content-type', 'application/octet-stream');
    request.upload.onprogress = ({ loaded }) => onProgress(loaded);
    request.onload = () => {
      if (request.status >= 400) reject(refusal(request.status, request.responseText));
      else resolve(JSON.parse(request.responseText) as Answer<'uploadDataset'>);
    };
    request.onerror = () => reject(unreachable());
    request.onabort = () => reject(new StagelightError('cancelled', 'The upload was cancelled.'));
    signal.addEventListener('abort', () => request.abort());
    request.send(file);
  });
}
