import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  closeCompletion,
  completionStatus,
  moveCompletionSelection,
  selectedCompletion,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import {
  bracketMatching,
  codeFolding,
  foldEffect,
  foldGutter,
  foldKeymap,
  indentOnInput,
} from '@codemirror/language';
import { searchKeymap } from '@codemirror/search';
import type { EditorState } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { findPythonHeader } from '@/engine/model/python-header.ts';
import { editorTheme } from './theme.ts';

const HEADER = /^(\s*\/\*---)([^]*?)---\*\/\s*\S/;

/** Folds the job's header, if a body follows it, so that the body is the first thing in view. */
export function foldHeader(view: EditorView) {
  const source = view.state.doc.toString();
  const python = findPythonHeader(source);
  if (python)
    return view.dispatch({
      effects: foldEffect.of({ from: python.start, to: python.end + '# '.length }),
    });
  const [, opening, yaml] = HEADER.exec(source) ?? [];
  if (!opening || !yaml) return;
  const from = opening.length;
  view.dispatch({ effects: foldEffect.of({ from, to: from + yaml.length }) });
}

const folding = codeFolding({
  preparePlaceholder: (state: EditorState, { from }) =>
    /^(\/\*|# )---/.test(state.doc.lineAt(from).text) ? 'Title, roles, parameters, chart' : '…',
  placeholderDOM(_view, unfold, label: string) {
    const placeholder = document.createElement('span');
    placeholder.className = 'cm-foldPlaceholder';
    placeholder.textContent = label;
    placeholder.title = 'Unfold';
    placeholder.onclick = unfold;
    return placeholder;
  },
});

/** Tab takes the first completion. Enter takes one only after an arrow key chose it, and otherwise ends the line. */
function complete(view: EditorView): boolean {
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

export const baseExtensions = [
  editorTheme,
  EditorView.lineWrapping,
  lineNumbers(),
  history(),
  folding,
  foldGutter(),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
  autocompletion({ icons: false, selectOnOpen: false }),
  // Completions come a moment after the last key, by when the focus may have moved on.
  EditorView.updateListener.of(({ view, state }) => {
    if (!view.hasFocus && completionStatus(state) === 'active') closeCompletion(view);
  }),
  highlightActiveLine(),
  keymap.of([
    // Tab never indents, so the keyboard can always leave the editor.
    { key: 'Tab', run: complete },
    ...closeBracketsKeymap,
    // The page runs the job on this key.
    ...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'),
    ...searchKeymap,
    ...historyKeymap,
    ...foldKeymap,
  ]),
];
