import { createContext, use } from 'react';

/** One of several like parts of a page, such as a notebook's cell. */
export const Scope = createContext<{ id: string; label: string } | undefined>(undefined);

/** A region's name, told apart from its like in other scopes. */
export function useScopedLabel(label?: string) {
  const scope = use(Scope);
  return label && scope ? `${label} of ${scope.label}` : label;
}

/** A name in the URL's query, likewise. */
export function useScopedName(name: string) {
  const scope = use(Scope);
  return scope ? `${scope.id}.${name}` : name;
}
