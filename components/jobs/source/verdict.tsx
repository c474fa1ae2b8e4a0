import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { gistOf } from '@/components/runs/failure.tsx';
import { Message } from '@/components/ui/message.tsx';
import type { RunDetail } from '@/engine/model/api/runs.ts';
import type { Span } from '@/engine/model/errors.ts';
import { isProgram } from '@/engine/model/job.ts';
import { openRoles } from '../assumed-roles.ts';
import type { CheckedJob } from '../use-job-check.ts';

const LOOKS = {
  ready: [CircleCheck, 'text-success', 'text-muted'],
  ask: [Info, 'text-accent', ''],
  doubt: [TriangleAlert, 'text-warning', 'text-warning'],
  error: [CircleAlert, 'text-danger', 'text-danger'],
} as const;

function Line({ look, children }: { look: keyof typeof LOOKS; children: ReactNode }) {
  const [Icon, mark, text] = LOOKS[look];
  return (
    <>
      <Icon className={`mt-0.75 size-3.5 shrink-0 ${mark}`} aria-hidden />
      <span className={`min-w-0 flex-1 whitespace-pre-wrap wrap-anywhere ${text}`}>
        <Message>{children}</Message>
      </span>
    </>
  );
}

const list = new Intl.ListFormat('en-GB');

/** Whether the job would run. What is only still to be chosen is asked for, and is no error. */
export function Verdict({
  job,
  failedRun,
  onShow,
}: {
  job: CheckedJob;
  failedRun?: RunDetail;
  onShow: (span: Span) => void;
}) {
  const { check, failure, bindings, assumed } = job;
  const error = failure ?? check?.error ?? failedRun?.error;
  if (error?.code === 'forbidden' && job.outline.kind === 'python') {
    return (
      <>
        <Line look="doubt">
          Python is off on this server, as it has no sandbox. To turn it on, start the server with
          `stagelight serve --allow-python`, or `npm start -- --allow-python`.
        </Line>
        <Link href="/manual/python" target="_blank" className="link shrink-0">
          Manual
        </Link>
      </>
    );
  }
  const lacking =
    isProgram(job.outline.kind) &&
    !job.pending &&
    bindings.find(({ dataset, used }) => used && !dataset);
  if (lacking && !error) {
    const ask = `Choose a dataset for “${lacking.table}”, or upload a file.`;
    return (
      <Line look={lacking.deleted ? 'doubt' : 'ask'}>
        {[lacking.deleted, ask].join(' ').trim()}
      </Line>
    );
  }
  if (!error) {
    if (!job.isCurrent) return <span className="pl-5.5 text-muted">Checking…</span>;
    if (check?.notices?.[0])
      return <Line look="doubt">{check.notices.map(({ message }) => message).join('\n')}</Line>;
    const guesses = Object.entries(assumed).map(([role, column]) => `${role} from “${column}”`);
    return (
      <Line look="ready">
        {guesses.length > 0 ? `Ready to run, taking ${list.format(guesses)}` : 'Ready to run'}
      </Line>
    );
  }
  const unbound =
    !failure &&
    !isProgram(job.outline.kind) &&
    bindings.find(({ dataset, used }) => used && !dataset);
  // A table that has no dataset yet is unknown to the planner. A misspelt one is a mistake.
  const misspelt = unbound && !unbound.deleted && error.span && /Did you mean/.test(error.message);
  if (unbound && !misspelt && (!error.span || check?.tables.includes(unbound.table))) {
    const ask = `Choose a dataset for the table “${unbound.table}”, or upload a file.`;
    return (
      <Line look={unbound.deleted ? 'doubt' : 'ask'}>
        {[unbound.deleted, ask].join(' ').trim()}
      </Line>
    );
  }
  const open = check && !failure && !error.span ? openRoles(check) : [];
  if (open.length > 0 && open.every((role) => check!.roles[role]!.candidates.length > 0)) {
    const left = open.filter((role) => !(role in assumed));
    return (
      <Line look="ask">
        {left.length > 0 ? `Choose the column for ${list.format(left)}, under Roles.` : 'Checking…'}
      </Line>
    );
  }
  const { span, offer } = error;
  const message = offer?.fact ?? error.message;
  const { source = '' } = failedRun ?? check ?? {};
  return (
    <>
      <Line look="error">{failedRun ? `The last run failed. ${gistOf(message)}` : message}</Line>
      {span && (
        <button type="button" className="link shrink-0" onClick={() => onShow(span)}>
          Line {source.slice(0, span.start).split('\n').length}
        </button>
      )}
    </>
  );
}
