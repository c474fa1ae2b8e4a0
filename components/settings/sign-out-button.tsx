import { LogOut } from 'lucide-react';
import { useState } from 'react';
import { api } from '@/components/api/client.ts';
import { forgetDrafts, useDrafts } from '@/components/jobs/draft.ts';
import { forgetUnsaved } from '@/components/notebooks/unsaved.ts';
import { Button } from '@/components/ui/button.tsx';
import { Dialog } from '@/components/ui/dialog.tsx';
import { plural } from '@/components/ui/format.ts';
import { useAction } from '@/components/ui/use-action.ts';

async function signOut() {
  await api('signOut');
  forgetDrafts();
  forgetUnsaved();
  window.location.assign('/sign-in');
}

/** Signing out leaves no query in the browser, so it asks first if some were never saved. */
export function SignOutButton() {
  const unsaved = useDrafts().filter(([, { source }]) => source !== undefined).length;
  const [asking, setAsking] = useState(false);
  const leave = useAction(signOut);
  return (
    <>
      <Button
        icon={LogOut}
        busy={leave.busy}
        onClick={() => (unsaved > 0 ? setAsking(true) : leave.run())}
      >
        Sign out
      </Button>
      {asking && (
        <Dialog
          danger
          stayOpen
          title="Sign out?"
          description={`This removes ${plural(unsaved, 'unsaved draft')} from this browser. Saved jobs and runs stay.`}
          action="Sign out"
          onSubmit={signOut}
          onClose={() => setAsking(false)}
        />
      )}
    </>
  );
}
