import { Copy } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { Loaded } from '@/components/api/loaded.tsx';
import { IMMUTABLE, useApi } from '@/components/api/use-api.ts';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { copyText } from '@/components/ui/clipboard.ts';
import { toast } from '@/components/ui/toast.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import type { PrintedText } from '@/engine/model/events.ts';

/** Neighbours of one stream as one piece, as a long run has thousands. */
function joined(pieces: readonly PrintedText[]): PrintedText[] {
  const runs: PrintedText[] = [];
  for (const { stream, text } of pieces) {
    const last = runs.at(-1);
    if (last?.stream === stream) last.text += text;
    else runs.push({ stream, text });
  }
  return runs;
}

interface PrintedProps {
  pieces: readonly PrintedText[];
  /** Keeps the latest line in view. */
  isLive?: boolean;
  /** For a report, which can neither scroll nor copy. */
  isWhole?: boolean;
}

export function Printed({ pieces, isLive, isWhole }: PrintedProps) {
  const frame = useRef<HTMLPreElement>(null);
  const isAtEnd = useRef(true);
  const { length } = pieces;
  useEffect(() => {
    if (isLive && isAtEnd.current) frame.current?.scrollTo({ top: frame.current.scrollHeight });
  }, [isLive, length]);
  const copy = useAction(async () => {
    await copyText(pieces.map(({ text }) => text).join(''));
    toast('Copied what was printed.');
  });
  if (length === 0) return null;
  const actions = !isWhole && (
    <Button size="sm" variant="ghost" icon={Copy} onClick={() => copy.run()}>
      Copy
    </Button>
  );
  return (
    <Card title="Printed" actions={actions} flush>
      <pre
        ref={frame}
        tabIndex={isWhole ? undefined : 0}
        className={`px-4 py-3 font-mono text-xs/5 -outline-offset-2 ${isWhole ? 'whitespace-pre-wrap wrap-anywhere' : 'max-h-96 overflow-auto'}`}
        onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
          isAtEnd.current = scrollTop + clientHeight >= scrollHeight - 4;
        }}
      >
        {joined(pieces).map(({ stream, text }, i) => (
          <span key={i} className={stream === 'stderr' ? 'text-warning' : undefined}>
            {text}
          </span>
        ))}
      </pre>
    </Card>
  );
}

/** What a run that has ended printed, for a page that does not follow its events. */
export function StoredPrinted({ runId, isWhole }: { runId: string; isWhole?: boolean }) {
  return (
    <Loaded from={useApi('getPrinted', { id: runId }, IMMUTABLE)}>
      {(pieces) => <Printed pieces={pieces} isWhole={isWhole} />}
    </Loaded>
  );
}
