import { createContext } from 'react';
import { api, type Call, type RouteName } from './client.ts';

export type Ask = (name: RouteName, call: Call<RouteName>) => Promise<unknown>;

/** Who answers `useApi`: the server, unless a page is drawn with none. */
export const Answerer = createContext<Ask>(api);
