import { useSearchParams } from 'next/navigation';
import { useEffect, useEffectEvent, useState } from 'react';
import { setQueryParams } from '@/components/ui/use-query-param.ts';
import { store, useStored } from '@/components/ui/use-stored.ts';
import { draftKey, isLoose, withInput, type Draft } from './draft.ts';

/**
 * The draft kept under `name`, or else `initial`. The URL's `dataset` is its table `input`. It is
 * stored from its first change on, for as long as `worthKeeping` says so.
 */
export function useDraft(name: string, initial: Draft, worthKeeping: (draft: Draft) => boolean) {
  const [stored] = useStored<Draft>(draftKey(name));
  const linked = useSearchParams().get('dataset');
  const [opened] = useState(() => {
    const kept = { ...initial, ...stored };
    return linked ? { ...kept, ...withInput(kept, 'input', linked) } : kept;
  });
  const [draft, setDraft] = useState(opened);

  const keep = useEffectEvent(() => {
    const changedAt = new Date().toISOString();
    store(draftKey(name), worthKeeping(draft) ? { ...draft, changedAt } : undefined);
  });
  useEffect(() => {
    if (draft !== opened) keep();
  }, [draft, opened]);

  function change(changes: Partial<Draft>) {
    // From here on the address is the draft's, whatever it was opened from.
    if (isLoose(name) && draft === opened)
      setQueryParams({ draft: name, run: '', kind: '', dataset: '' });
    else if (changes.inputs && !isLoose(name))
      setQueryParams({ dataset: changes.inputs.input ?? '' });
    setDraft((old) => ({ ...old, ...changes }));
  }
  return [draft, change] as const;
}
