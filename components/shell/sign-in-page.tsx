'use client';

import { useState } from 'react';
import { api } from '@/components/api/client.ts';
import { Button } from '@/components/ui/button.tsx';
import { Callout } from '@/components/ui/callout.tsx';
import { Field, Input } from '@/components/ui/fields.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import { Logo } from './logo.tsx';

/** Where the link asked to go next, if that is on this server. */
function destination(): string {
  const { origin, search } = window.location;
  const next = URL.parse(new URLSearchParams(search).get('next') ?? '/', origin);
  return next?.origin === origin ? next.href : '/';
}

export function SignInPage() {
  const [token, setToken] = useState('');
  const signIn = useAction(
    async () => {
      await api('signIn', { body: { token: token.trim() } });
      window.location.replace(destination());
    },
    { inline: true },
  );
  return (
    <div className="mx-auto flex max-w-sm flex-col items-center gap-6 px-4 pt-[18vh]">
      <Logo />
      <form
        className="flex w-full flex-col gap-4 rounded-xl border bg-surface p-6 shadow-card"
        onSubmit={(event) => {
          event.preventDefault();
          signIn.run();
        }}
      >
        <h1 className="text-base font-semibold">Sign in</h1>
        <Field label="Access token" hint="Whoever runs this server can give it to you.">
          <Input
            required
            autoFocus
            type="password"
            autoComplete="current-password"
            value={token}
            onChange={(event) => setToken(event.target.value)}
          />
        </Field>
        {signIn.error && <Callout tone="danger">{signIn.error.message}</Callout>}
        <Button type="submit" variant="primary" busy={signIn.busy}>
          Sign in
        </Button>
      </form>
    </div>
  );
}
