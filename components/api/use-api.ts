import { use, useState } from 'react';
import useSWR, { mutate, type SWRConfiguration } from 'swr';
import type { StagelightError } from '@/engine/model/errors.ts';
import { Answerer } from './answerer.ts';
import { api, type Answer, type Call, type RouteName } from './client.ts';

type Options<Name extends RouteName> = SWRConfiguration<Answer<Name>, StagelightError>;

/** For answers that never change, such as a run's result. */
export const IMMUTABLE = {
  revalidateIfStale: false,
  revalidateOnFocus: false,
  revalidateOnReconnect: false,
};

const mayPass = ({ code }: StagelightError) => code === 'unavailable' || code === 'internal';

/** A route's answer, cached and kept fresh by SWR. A `call` of null asks nothing yet. */
export function useApi<Name extends RouteName>(
  name: Name,
  call: Call<Name> | null = {},
  options?: Options<Name>,
) {
  const [interval, setInterval] = useState(0);
  const ask = use(Answerer);
  const answer = useSWR<Answer<Name>, StagelightError>(
    call && [name, call],
    () => ask(name, call!) as Promise<Answer<Name>>,
    {
      dedupingInterval: 100,
      errorRetryInterval: 1000,
      shouldRetryOnError: mayPass,
      ...options,
      refreshInterval: interval,
    },
  );
  // Given a function, SWR never asks it again once it has said 0, as it does before any answer.
  const { refreshInterval = 0 } = options ?? {};
  const wanted =
    typeof refreshInterval === 'number' ? refreshInterval : refreshInterval(answer.data);
  if (wanted !== interval) setInterval(wanted);
  return answer;
}

/** Asks a route ahead of time, so that what shows its answer has it from the start. */
export async function prefetch<Name extends RouteName>(name: Name, call: Call<Name>) {
  await mutate([name, call], await api(name, call), { revalidate: false });
}

/** An answer, but none from the cache until the server has confirmed it once. */
export function useFresh<Data>({ data, isValidating }: { data?: Data; isValidating: boolean }) {
  const [fresh, setFresh] = useState(false);
  if (!fresh && data && !isValidating) setFresh(true);
  return fresh ? data : undefined;
}

/** Asks these routes again, wherever their answers are shown. */
export async function refresh(...names: RouteName[]) {
  await mutate((key) => Array.isArray(key) && names.includes(key[0] as RouteName));
}
