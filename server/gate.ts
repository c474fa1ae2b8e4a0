import type { IncomingMessage, ServerResponse } from 'node:http';
import { HTTP_STATUS } from '../engine/model/api/common.ts';
import { ROUTES, routesAt } from '../engine/model/api/index.ts';
import { reportError, StagelightError, type ErrorReport } from '../engine/model/errors.ts';
import type { Access } from './access.ts';
import type { HostGuard } from './hosts.ts';
import { secure, securePage } from './security-headers.ts';

/** What lies in `public/`. A browser asks for these without its cookie. */
const PUBLIC =
  /^\/(icon\.svg|(icon-\d+|apple-touch-icon)\.png|favicon\.ico|manifest\.webmanifest)$/;

/** The sign-in page and the app's static files, which hold no data. */
function isOpen(path: string): boolean {
  if (path === '/sign-in' || PUBLIC.test(path)) return true;
  const plain = (segment: string) => /^(?!\.*$)[\w.~@()[\]-]+$/.test(decodeURIComponent(segment));
  return path.startsWith('/_next/static/') && path.slice(1).split('/').every(plain);
}

function pathOf({ url = '' }: IncomingMessage): string {
  const [path = ''] = url.split('?');
  try {
    decodeURIComponent(path);
    if (path.startsWith('/')) return path;
  } catch {
    // Next would answer a broken escape with a bare 500.
  }
  throw new StagelightError('invalid-request', 'The address is not a valid path.');
}

/** Leads on to the page that was wanted, without the mark that Next's router puts on its own requests. */
function signInAddress({ url = '' }: IncomingMessage): string {
  const page = url.replace(/(?<=[?&])_rsc(=[^&]*)?(&|$)/, '').replace(/[?&]$/, '');
  return `/sign-in?next=${encodeURIComponent(page)}`;
}

function refuse(response: ServerResponse, error: ErrorReport, status = HTTP_STATUS[error.code]) {
  if (error.code === 'unauthorized') response.setHeader('www-authenticate', 'Bearer');
  response.writeHead(status, { 'content-type': 'application/json' });
  response.end(JSON.stringify({ error }));
}

/** What every request passes before the web app sees it. */
export class Gate {
  constructor(
    private readonly hosts: HostGuard,
    private readonly access: Access,
    private readonly dev: boolean,
  ) {}

  /** False if the request has been answered here. */
  admits(request: IncomingMessage, response: ServerResponse): boolean {
    secure(response);
    try {
      this.hosts.check(request.headers);
      const path = pathOf(request);
      const isApi = path === '/api' || path.startsWith('/api/');
      return isApi
        ? this.admitsCall(path, request, response)
        : this.admitsPage(path, request, response);
    } catch (error) {
      refuse(response, reportError(error));
      return false;
    }
  }

  private admitsCall(path: string, { method, headers }: IncomingMessage, response: ServerResponse) {
    response.setHeader('cache-control', 'no-store');
    const routes = routesAt(path);
    const route = routes.find(
      (one) => one.method === (method === 'HEAD' && !one.streams ? 'GET' : method),
    );
    if (route !== ROUTES.signIn && !this.access.admits(headers)) {
      const message = 'This server needs its token. Send the header "Authorization: Bearer TOKEN".';
      throw new StagelightError('unauthorized', message);
    }
    if (route) return true;
    if (routes.length === 0) {
      const message = `There is no such route. ${ROUTES.getOpenApi.path} lists them all.`;
      throw new StagelightError('not-found', message);
    }
    const methods = routes.map((one) => one.method).join(', ');
    response.setHeader('allow', methods);
    refuse(response, { code: 'invalid-request', message: `This route takes ${methods}.` }, 405);
    return false;
  }

  private admitsPage(path: string, request: IncomingMessage, response: ServerResponse) {
    // Pages only ever read, which also keeps Next's server actions out of reach.
    if (request.method !== 'GET' && request.method !== 'HEAD' && !this.dev) {
      response.setHeader('allow', 'GET');
      refuse(response, { code: 'invalid-request', message: 'Pages take GET only.' }, 405);
      return false;
    }
    if (isOpen(path) || this.access.admits(request.headers)) {
      securePage(request, response, this.dev);
      return true;
    }
    response.writeHead(303, { location: signInAddress(request) }).end();
    return false;
  }
}
