import { inPageWords } from '@/components/ui/page-words.ts';

/** The lines of a script's failure that hold JSON, which may have been cut short. */
const SUBJECT = /^(In \w+, on the (?:row|key)|The script failed[^:]*:) (\{".*)$/;
const MEMBER = /"((?:\\.|[^"\\])*)":(?:"((?:\\.|[^"\\])*)"?|(\[[^\]]*\]?|\{[^}]*\}?|[^,}]*))/g;

function unescaped(text: string): string {
  try {
    return JSON.parse(`"${text}"`) as string;
  } catch {
    return text;
  }
}

const TRACEBACK = /^ {2}File ".*", line \d+/m;

/** A failure in one line. A traceback has its point at the end. */
export function gistOf(message: string): string {
  const lines = message.trim().split('\n');
  return lines.at(TRACEBACK.test(message) ? -1 : 0)!;
}

/** Why a run failed. The row that a script failed on is shown column by column. */
export function Failure({ message }: { message: string }) {
  if (TRACEBACK.test(message)) return <p className="mt-1 font-mono text-xs/5">{message}</p>;
  return message.split('\n').map((line, i) => {
    const [, place, json] = SUBJECT.exec(line) ?? [];
    if (!json) return <p key={i}>{inPageWords(line)}</p>;
    return (
      <div key={i}>
        {place}
        <dl className="my-1 flex flex-wrap gap-1.5 text-xs">
          {[...json.matchAll(MEMBER)].map(([, name, text, other], nth) => (
            <div key={nth} className="flex gap-1.5 rounded border bg-surface px-1.5 py-0.5">
              <dt className="text-muted">{unescaped(name!)}</dt>
              <dd>
                {text === undefined ? other!.replace(/^null$/, '(missing)') : unescaped(text)}
              </dd>
            </div>
          ))}
        </dl>
      </div>
    );
  });
}
