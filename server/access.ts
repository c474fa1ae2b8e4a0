import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { StagelightError } from '../engine/model/errors.ts';
import { isLoopback } from './hosts.ts';

const SESSION_SECONDS = 30 * 24 * 3600;
const COOKIE_RULES = 'Path=/; HttpOnly; SameSite=Lax';

function same(a: string, b: string): boolean {
  const digest = (text: string) => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(a), digest(b));
}

/** Refuses to serve under these names without a token, if other machines can reach one of them. */
export function checkToken(token: string, hosts: string[]): void {
  if (!/^[!-~]*$/.test(token)) {
    throw new StagelightError(
      'invalid-request',
      'The token must be printable ASCII, without spaces.',
    );
  }
  const exposed = hosts.find((name) => !isLoopback(name));
  if (token !== '' || exposed === undefined) return;
  throw new StagelightError(
    'invalid-request',
    `Other machines can reach ${exposed || 'every address'}, so the server needs a token. ` +
      'Set STAGELIGHT_TOKEN to a long random text.',
  );
}

/**
 * Checks the token. Programs send it as a bearer token. Browsers trade it for a cookie that holds an
 * expiry time signed with it, so sessions outlive a restart and all end when the token is changed.
 */
export class Access {
  readonly required: boolean;
  private readonly cookieName: string;
  private lastExpiry = 0;

  /** Browsers share cookies between a host's ports, so each port has a name of its own. */
  constructor(
    private readonly token: string,
    port: number,
    private readonly ended: { has(expiry: number): boolean; add(expiry: number): void },
  ) {
    this.required = token !== '';
    this.cookieName = `stagelight-${port}`;
  }

  admits({ authorization = '', cookie = '' }: IncomingHttpHeaders): boolean {
    if (!this.required) return true;
    const bearer = /^bearer +(.+)$/i.exec(authorization)?.[1];
    if (bearer !== undefined) return same(bearer, this.token);
    return this.sessionsIn(cookie).length > 0;
  }

  /** Gives the Set-Cookie header. */
  signIn(token: string, origin: string | null): string {
    if (this.required && !same(token.trim(), this.token)) {
      throw new StagelightError('unauthorized', 'That is not the token of this server.');
    }
    // A session is known by its expiry, so no two may share one.
    this.lastExpiry = Math.max(this.lastExpiry + 1, Date.now() + SESSION_SECONDS * 1000);
    const session = this.session(this.lastExpiry);
    const secure = origin?.startsWith('https:') ? '; Secure' : '';
    return `${session}; Max-Age=${SESSION_SECONDS}; ${COOKIE_RULES}${secure}`;
  }

  /** Ends the session of a Cookie header, and gives the Set-Cookie header that drops it. */
  signOut(cookie: string): string {
    if (this.required) for (const expiry of this.sessionsIn(cookie)) this.ended.add(expiry);
    return `${this.cookieName}=; Max-Age=0; ${COOKIE_RULES}`;
  }

  private sessionsIn(cookie: string): number[] {
    return cookie.split(/;\s*/).flatMap((pair) => {
      const expiry = Number(/=(\d+)\./.exec(pair)?.[1]);
      const current = expiry > Date.now() && !this.ended.has(expiry);
      return current && same(pair, this.session(expiry)) ? [expiry] : [];
    });
  }

  private session(expiry: number): string {
    const signature = createHmac('sha256', this.token).update(`session ${expiry}`);
    return `${this.cookieName}=${expiry}.${signature.digest('base64url')}`;
  }
}
