import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const color = (token: string) => `var(--color-${token})`;
const tint = (token: string, percent: number) =>
  `color-mix(in srgb, ${color(token)} ${percent}%, transparent)`;
const border = `1px solid ${color('line')}`;

const chrome = EditorView.theme({
  '&': { maxHeight: 'var(--editor-most, max(14rem, 38vh))', fontSize: '13px', color: color('ink') },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '21px', overflow: 'auto' },
  '.cm-content, .cm-gutter': { minHeight: 'var(--editor-least, 14rem)' },
  '.cm-content': { padding: '10px 0', caretColor: color('ink') },
  '.cm-gutters': { background: color('surface'), color: color('muted'), border: 'none' },
  '.cm-lineNumbers .cm-gutterElement': { paddingLeft: '12px', fontSize: '12px' },
  '.cm-activeLine': { background: 'none' },
  '&.cm-focused .cm-activeLine': { background: tint('accent', 6) },
  '.cm-content ::selection': { background: tint('accent', 28) },
  '&.cm-focused .cm-matchingBracket, .cm-searchMatch': { background: tint('accent', 20) },
  '.cm-placeholder': { color: color('muted') },
  '.cm-foldPlaceholder': {
    background: color('sunken'),
    color: color('muted'),
    border,
    margin: '0 6px',
    padding: '1px 6px',
    font: '12px var(--font-sans)',
  },
  '.cm-lintRange-error': {
    backgroundImage: 'none',
    backgroundColor: tint('danger', 10),
    textDecoration: `underline wavy ${color('danger')}`,
    textDecorationSkipInk: 'none',
    textUnderlineOffset: '3px',
  },
  '.cm-diagnostic': { maxWidth: '28rem', padding: '6px 10px' },
  '.cm-diagnostic-error': { borderLeft: `3px solid ${color('danger')}` },
  '.cm-tooltip': {
    background: color('raised'),
    border,
    borderRadius: '6px',
    boxShadow: 'var(--shadow-popup)',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--font-mono)', padding: '3px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 8px', borderRadius: '4px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: color('accent-soft'),
    color: color('ink'),
  },
  '.cm-completionMatchedText': { textDecoration: 'none', color: color('accent') },
  '.cm-completionDetail': { fontStyle: 'normal', color: color('muted'), marginLeft: '1.5em' },
  '.cm-panels': { background: color('canvas'), color: color('ink') },
  '.cm-panels-bottom': { borderTop: border },
  '.cm-textfield, .cm-button': { background: color('surface'), border, borderRadius: '4px' },
});

const highlighting = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName], color: color('accent') },
  { tag: [tags.string, tags.regexp], color: color('success') },
  { tag: [tags.number, tags.bool, tags.null, tags.special(tags.name)], color: color('warning') },
  { tag: tags.special(tags.string), color: color('ink') },
  { tag: tags.comment, color: color('muted') },
]);

/** Draws the editor with the page's colour tokens, so it follows the theme with no work. */
export const editorTheme = [chrome, syntaxHighlighting(highlighting)];
