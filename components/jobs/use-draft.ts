import { useSearchParams } from 'next/navigation';
import { useEffect, useState } from 'react';
import { setQueryParams } from '@/components/ui/use-query-param.ts';
import { store, useStored } from '@/components/ui/use-stored.ts';
import { draftKey, EMPTY_DRAFT, withInput, type ChangeDraft, type Draft } from './draft.ts';

/** The draft kept under `name`, or else `initial`. The URL's `dataset` is its table `input`. */
export function useDraft(name: string, initial = EMPTY_DRAFT): [Draft, ChangeDraft] {
  const [stored] = useStored<Draft>(draftKey(name));
  const linked = useSearchParams().get('dataset');
  const [draft, setDraft] = useState(() => {
    const kept = stored ?? initial;
    return linked ? { ...kept, ...withInput(kept, 'input', linked) } : kept;
  });

  useEffect(() => {
    if (draft !== initial) store(draftKey(name), draft);
  }, [name, draft, initial]);

  function change(changes: Partial<Draft>) {
    if (changes.inputs) setQueryParams({ dataset: changes.inputs.input ?? '' });
    setDraft((old) => ({ ...old, ...changes }));
  }
  return [draft, change];
}
