import { api, type Body } from '@/components/api/client.ts';
import { refresh } from '@/components/api/use-api.ts';

export const NOTEBOOKS = { label: 'Notebooks', href: '/notebooks' };

export const DELETION = 'Its file and its outputs are removed. Its datasets stay.';

/** Gives the new notebook's id. */
export async function createNotebook(body: Body<'createNotebook'>): Promise<string> {
  const { id } = await api('createNotebook', { body });
  await refresh('listNotebooks');
  return id;
}

export async function deleteNotebook(id: string): Promise<void> {
  await api('deleteNotebook', { id });
  await refresh('listNotebooks');
}
