import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';

const POLICY = 'content-security-policy';

const ALWAYS = {
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
  'referrer-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  [POLICY]: "default-src 'none'; frame-ancestors 'none'",
};

/** Until a page says otherwise, nothing in an answer may load or run. */
export function secure(response: ServerResponse): void {
  for (const [name, value] of Object.entries(ALWAYS)) response.setHeader(name, value);
}

/** Lets a page load from this server alone, and run no inline script but those with its nonce. */
export function securePage(request: IncomingMessage, response: ServerResponse, dev: boolean): void {
  const nonce = randomBytes(16).toString('base64');
  const policy = [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}'${dev ? " 'unsafe-eval'" : ''}`,
    // The charts and the editor set styles inline, and a chart becomes a PNG by way of a blob.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
  response.setHeader(POLICY, policy);
  // Next takes the nonce for its own scripts from the first, and the layout from the second.
  request.headers[POLICY] = policy;
  request.headers['x-nonce'] = nonce;
}
