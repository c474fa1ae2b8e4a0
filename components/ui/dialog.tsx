'use client';

import clsx from 'clsx';
import { X } from 'lucide-react';
import { Dialog as Primitive } from 'radix-ui';
import { useRef, useState, type ReactNode } from 'react';
import { Button } from './button.tsx';
import { Callout } from './callout.tsx';
import { useAction } from './use-action.ts';

interface DialogProps {
  title: string;
  description?: ReactNode;
  /** The label of the button that submits. */
  action: string;
  /** The dialog closes when this resolves, and shows the message if it rejects. */
  onSubmit: () => unknown;
  onClose: () => void;
  /** For an `onSubmit` that leaves the page, which closing might interrupt. */
  stayOpen?: boolean;
  /** Moves the focus elsewhere than back to the opener, once the form has been submitted. */
  focusAfter?: () => void;
  danger?: boolean;
  disabled?: boolean;
  wide?: boolean;
  children?: ReactNode;
}

/** A modal form or confirmation, open for as long as it is rendered. */
export function Dialog(props: DialogProps) {
  const { title, description, action, onSubmit, onClose, danger, disabled, wide, children } = props;
  const [opener] = useState(focusedControl);
  const submitted = useRef(false);
  const submit = useAction(
    async () => {
      await onSubmit();
      submitted.current = true;
      if (!props.stayOpen) onClose();
    },
    { inline: true },
  );
  return (
    <Primitive.Root open onOpenChange={onClose}>
      <Primitive.Portal>
        <Primitive.Overlay className="fixed inset-0 z-40 flex items-start justify-center overflow-y-auto bg-scrim p-4 sm:pt-[12vh]">
          <Primitive.Content
            {...(!description && { 'aria-describedby': undefined })}
            onCloseAutoFocus={(event) => {
              event.preventDefault();
              if (submitted.current && props.focusAfter) props.focusAfter();
              else opener?.focus();
            }}
            className={clsx(
              'relative w-full rounded-xl border bg-raised p-5 shadow-popup outline-none',
              wide ? 'max-w-2xl' : 'max-w-md',
            )}
          >
            <Primitive.Title className="pr-8 text-base font-semibold wrap-anywhere">
              {title}
            </Primitive.Title>
            {description && (
              <Primitive.Description className="mt-1 text-muted">
                {description}
              </Primitive.Description>
            )}
            <form
              className="mt-4 flex flex-col gap-4"
              onSubmit={(event) => {
                event.preventDefault();
                event.stopPropagation();
                submit.run();
              }}
            >
              {children}
              {submit.error && <Callout tone="danger">{submit.error.message}</Callout>}
              <div className="flex justify-end gap-2">
                <Button onClick={onClose}>Cancel</Button>
                <Button
                  type="submit"
                  variant={danger ? 'danger' : 'primary'}
                  busy={submit.busy}
                  disabled={disabled}
                >
                  {action}
                </Button>
              </div>
            </form>
            <Button
              variant="ghost"
              size="sm"
              icon={X}
              aria-label="Close"
              className="absolute top-4 right-4"
              onClick={onClose}
            />
          </Primitive.Content>
        </Primitive.Overlay>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

/** Where focus returns on closing. A menu's item is gone by then, so its button stands in. */
function focusedControl(): HTMLElement | null {
  const focused = document.activeElement;
  const menuButton = focused?.closest('[role=menu]')?.getAttribute('aria-labelledby');
  if (menuButton) return document.getElementById(menuButton);
  return focused instanceof HTMLElement ? focused : null;
}
