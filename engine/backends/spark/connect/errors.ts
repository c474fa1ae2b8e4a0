import { status, type ServiceError } from '@grpc/grpc-js';
import { StagelightError } from '../../../model/errors.ts';
import type { ConnectAddress } from './address.ts';

const LONGEST_CAUSE = 600;

/** Spark's own words, without the stack trace, the query's text or the scheduler's preamble. */
export function sparkCause(details: string): string {
  const cause = details
    .replace(/^Job aborted due to stage failure: (?:.*?most recent failure: .*?\): )?/s, '')
    .replace(/^(?:[a-z]\w*\.)+\w+(?:Exception|Error): /, '')
    .split(/ ?SQLSTATE: |\n== SQL|\n\s+at |\nDriver stacktrace|; For more details see/)[0]!
    .replace(/ If necessary set "spark\.sql\.ansi\.enabled".*?error\./s, '')
    .trim();
  return cause.length > LONGEST_CAUSE ? `${cause.slice(0, LONGEST_CAUSE)}…` : cause;
}

function whyUnreachable({ tls }: ConnectAddress, details: string): string {
  if (/ECONNREFUSED/.test(details)) {
    return 'nothing is listening there. Check the address, or run `stagelight spark start`';
  }
  if (/Name resolution failed|ENOTFOUND/.test(details)) return 'no host has that name';
  if (/certificate/i.test(details)) {
    return "its certificate is not trusted. Name its authority's PEM file in STAGELIGHT_SPARK_CA";
  }
  if (tls && /SSL|TLS/.test(details)) return 'it does not speak TLS. Add /;use_ssl=false';
  const hint = tls ? '' : ', and add /;use_ssl=true if it needs TLS';
  return `the connection failed or was lost. Check that Spark Connect is running there${hint}`;
}

export function unreachable(address: ConnectAddress, details: string): StagelightError {
  const message = `Spark at ${address.url} cannot be reached: ${whyUnreachable(address, details)}.`;
  return new StagelightError('unavailable', message);
}

export function isServiceError(error: unknown): error is ServiceError {
  return error instanceof Error && 'details' in error && 'code' in error;
}

export function explainFailure(address: ConnectAddress, error: unknown): unknown {
  if (!isServiceError(error)) return error;
  const spark = `Spark at ${address.url}`;
  if (/INVALID_HANDLE\.(SESSION_|OPERATION_(NOT_FOUND|ABANDONED))/.test(error.details)) {
    const cause = 'it was restarted, or out of reach for too long';
    return new StagelightError(
      'unavailable',
      `${spark} no longer has this run: ${cause}. Run it again.`,
    );
  }
  switch (error.code) {
    case status.UNAVAILABLE:
      return unreachable(address, error.details);
    case status.DEADLINE_EXCEEDED:
      return new StagelightError('unavailable', `${spark} did not answer in time.`);
    case status.UNIMPLEMENTED:
      return new StagelightError('unavailable', `${spark} is not a Spark 4 Connect server.`);
    case status.UNAUTHENTICATED:
    case status.PERMISSION_DENIED: {
      const fault = address.token ? 'refused the token' : 'needs a token';
      const remedy = 'Give the right one in STAGELIGHT_SPARK_TOKEN, or as /;token=… in the URL.';
      return new StagelightError('unavailable', `${spark} ${fault}. ${remedy}`);
    }
    default: {
      const remedy = error.details.includes('spark.driver.maxResultSize')
        ? '. Write the result to a folder on the cluster instead.'
        : '';
      const message = `Spark could not run the job: ${sparkCause(error.details)}${remedy}`;
      return new StagelightError('job-failed', message);
    }
  }
}
