import { hoverTooltip } from '@codemirror/view';
import type { Vocabulary } from './completion.ts';

function part<Tag extends 'code' | 'p' | 'a'>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
) {
  return Object.assign(document.createElement(tag), properties);
}

export function helpCard(
  entry: { signature: string; help: string },
  link?: { href: string; textContent: string },
) {
  const dom = document.createElement('div');
  dom.className = 'flex max-w-80 flex-col items-start gap-1 px-2.5 py-2 font-sans text-xs';
  dom.append(
    part('code', { className: 'font-mono font-semibold', textContent: entry.signature }),
    part('p', { className: 'empty:hidden', textContent: entry.help }),
  );
  if (link) dom.append(part('a', { className: 'link', target: '_blank', ...link }));
  return dom;
}

/** Shows a function's signature and help where the pointer rests on a call of it. */
export function functionHelp({ functions }: Vocabulary) {
  return hoverTooltip(({ state }, position) => {
    const word = state.wordAt(position);
    if (!word || !/^\s*\(/.test(state.sliceDoc(word.to, word.to + 8))) return null;
    const name = state.sliceDoc(word.from, word.to).toLowerCase();
    const found = functions.find((entry) => entry.name === name);
    if (!found) return null;
    const dom = helpCard(found, { href: '/manual/functions', textContent: 'All functions' });
    return { pos: word.from, end: word.to, create: () => ({ dom }) };
  });
}
