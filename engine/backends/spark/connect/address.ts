import { StagelightError } from '../../../model/errors.ts';

export interface ConnectAddress {
  /** `sc://HOST:PORT`, without the token, so it may be shown. */
  url: string;
  /** `HOST:PORT` */
  authority: string;
  isLoopback: boolean;
  tls: boolean;
  token?: string;
  caFile?: string;
  userId: string;
  /** How long the connection may be silent before it is pinged, and the ping go unanswered. */
  keepalive?: { timeMs: number; timeoutMs: number };
  /** Any other parameter is sent as a header, which gateways route by. */
  headers: Record<string, string>;
}

const URL_FORM = /^sc:\/\/(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?(?:\/((?:;[\w.-]+=[^;]*)*);?)?$/i;
const DEFAULT_PORT = '15002';

function malformed(): StagelightError {
  // The text is not repeated, as it may hold a token.
  return new StagelightError(
    'invalid-request',
    "Spark's address must look like sc://HOST:15002, or sc://HOST:443/;use_ssl=true;token=TOKEN.",
  );
}

function parseParameters(text: string): Record<string, string> {
  const pairs = Array.from(text.matchAll(/;([^=]+)=([^;]*)/g));
  try {
    return Object.fromEntries(
      pairs.map(([, key, value]) => [key!.toLowerCase(), decodeURIComponent(value!)]),
    );
  } catch {
    throw malformed();
  }
}

/** A token leaves this machine only under TLS, unless the URL says `use_ssl=false`. */
export function parseAddress(
  text: string,
  given: { token?: string; caFile?: string } = {},
): ConnectAddress {
  const [, host, port = DEFAULT_PORT, parameters = ''] = URL_FORM.exec(text.trim()) ?? [];
  if (!host || Number(port) > 65_535) throw malformed();
  // The names and the defaults are those of PySpark's connection string.
  const {
    token = given.token,
    use_ssl,
    user_id,
    grpc_keepalive_enabled = 'true',
    grpc_keepalive_time_ms = '60000',
    grpc_keepalive_timeout_ms = '20000',
    grpc_keepalive_without_calls,
    ...headers
  } = parseParameters(parameters);
  const keepalive = {
    timeMs: Number(grpc_keepalive_time_ms),
    timeoutMs: Number(grpc_keepalive_timeout_ms),
  };
  if (!(keepalive.timeMs >= 1 && keepalive.timeoutMs >= 1)) throw malformed();
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/i.test(host);
  const needsTls = Boolean(given.caFile) || (Boolean(token) && !isLoopback);
  return {
    url: `sc://${host}:${port}`,
    authority: `${host}:${port}`,
    isLoopback,
    tls: use_ssl === undefined ? needsTls : use_ssl.toLowerCase() === 'true',
    token,
    caFile: given.caFile,
    userId: user_id ?? 'stagelight',
    keepalive: grpc_keepalive_enabled.toLowerCase() === 'true' ? keepalive : undefined,
    headers,
  };
}
