'use client';

import { CircleAlert, CircleCheck, X } from 'lucide-react';
import { Toast } from 'radix-ui';
import { useEffect, useState, type Dispatch, type SetStateAction } from 'react';
import { Button } from './button.tsx';
import { inPageWords } from './page-words.ts';

interface Message {
  id: number;
  text: string;
  tone: 'success' | 'danger';
}

let show: Dispatch<SetStateAction<Message | undefined>> | undefined;
let count = 0;

/** A passing message in the corner. A failure stays longer, to be read. */
export function toast(text: string, tone: Message['tone'] = 'success') {
  show?.({ id: ++count, text, tone });
}

export function withdrawFailure() {
  show?.((message) => (message?.tone === 'danger' ? undefined : message));
}

export function Toasts() {
  const [message, setMessage] = useState<Message>();
  useEffect(() => {
    show = setMessage;
  }, []);
  return (
    <Toast.Provider>
      {message && (
        <Toast.Root
          key={message.id}
          duration={message.tone === 'danger' ? 20_000 : 4000}
          className="flex items-start gap-2 rounded-lg border bg-raised py-1.5 pr-1.5 pl-3 shadow-popup"
        >
          {message.tone === 'danger' ? (
            <CircleAlert className="mt-1.5 size-4 shrink-0 text-danger" aria-hidden />
          ) : (
            <CircleCheck className="mt-1.5 size-4 shrink-0 text-success" aria-hidden />
          )}
          <Toast.Description className="min-w-0 flex-1 py-1 wrap-anywhere">
            {inPageWords(message.text)}
          </Toast.Description>
          <Toast.Close asChild>
            <Button variant="ghost" size="sm" icon={X} aria-label="Dismiss" />
          </Toast.Close>
        </Toast.Root>
      )}
      <Toast.Viewport className="fixed right-4 bottom-4 z-50 w-88 max-w-[calc(100vw-2rem)] outline-none" />
    </Toast.Provider>
  );
}
