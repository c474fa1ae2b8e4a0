import type { IncomingHttpHeaders } from 'node:http';
import { isIPv4, isIPv6 } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { StagelightError } from '../engine/model/errors.ts';

/** A host, with or without a port, in the one spelling that URLs give it. */
function parseHost(host: string, protocol = 'http:'): URL | undefined {
  const url = `${protocol}//${isIPv6(host) ? `[${host}]` : host}`;
  return /^[\w.:[\]-]+$/.test(host) && URL.canParse(url) ? new URL(url) : undefined;
}

export function isLoopback(host: string): boolean {
  const name = parseHost(host)?.hostname ?? '';
  return name === 'localhost' || name === '[::1]' || (isIPv4(name) && name.startsWith('127.'));
}

function machineNames(): string[] {
  const addresses = Object.values(networkInterfaces()).flatMap((list) => list ?? []);
  return [hostname(), ...addresses.map(({ address }) => address)];
}

const namesOf = (hosts: string[]) =>
  new Set(hosts.flatMap((host) => parseHost(host)?.hostname ?? []));

/**
 * Refuses requests that another site made a browser send. A foreign Host is a site that pointed its
 * own name at this machine; a foreign Origin is a page that calls this server from elsewhere.
 */
export class HostGuard {
  private readonly own: Set<string>;
  private readonly allowed: Set<string>;

  constructor(listening: string, allowed: string[]) {
    const wrong = allowed.find((host) => !parseHost(host));
    if (wrong !== undefined) {
      const message = `"${wrong}" is not a host name. Give one such as stagelight.example.org.`;
      throw new StagelightError('invalid-request', message);
    }
    this.allowed = namesOf(allowed);
    this.own = namesOf(
      isLoopback(listening) ? allowed : [listening, ...machineNames(), ...allowed],
    );
  }

  check(headers: IncomingHttpHeaders): void {
    const { host = '', origin } = headers;
    if (!isLoopback(host) && !this.own.has(parseHost(host)?.hostname ?? '')) {
      throw new StagelightError(
        'forbidden',
        'This server does not answer to that host name. Its operator can add it with --allow-host.',
      );
    }
    // An image or a script on another site sends no Origin. A link from there is let through.
    const embedded =
      /^(cross|same)-site$/.test(headers['sec-fetch-site'] ?? '') &&
      headers['sec-fetch-dest'] !== 'document';
    if (embedded || (origin !== undefined && !this.isOwnOrigin(origin, host))) {
      throw new StagelightError('forbidden', 'This server takes no requests from other sites.');
    }
  }

  private isOwnOrigin(origin: string, host: string): boolean {
    if (!URL.canParse(origin) || !/^https?:/.test(origin)) return false;
    const page = new URL(origin);
    // A reverse proxy may have replaced the Host, or dropped its port.
    return page.host === parseHost(host, page.protocol)?.host || this.allowed.has(page.hostname);
  }
}
