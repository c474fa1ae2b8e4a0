'use client';

import { isolateHistory } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { Annotation, Compartment, Transaction } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import {
  useEffect,
  useEffectEvent,
  useImperativeHandle,
  useLayoutEffect,
  useRef,
  type Ref,
} from 'react';
import { IMMUTABLE, useApi } from '@/components/api/use-api.ts';
import type { ErrorReport, Span } from '@/engine/model/errors.ts';
import type { Vocabulary } from './completion.ts';
import { baseExtensions, foldHeader } from './extensions.ts';
import { language, type EditorKind } from './language.ts';

export interface EditorHandle {
  select(span: Span): void;
  /** Puts text in the selection's place, as if it had been typed. */
  insert(text: string): void;
  focus(): void;
}

interface CodeEditorProps {
  source: string;
  onChange: (source: string) => void;
  onSelect?: (text: string) => void;
  label?: string;
  /** Only as tall as its text. */
  compact?: boolean;
  kind: EditorKind;
  vocabulary?: Vocabulary;
  /** What a check found, and the text that it checked. */
  checked?: { source: string; error?: ErrorReport };
  ref?: Ref<EditorHandle>;
}

const languageSlot = new Compartment();
const labelSlot = new Compartment();
const fromProps = Annotation.define<true>();

export function CodeEditor({
  source,
  onChange,
  onSelect,
  label = 'Job source',
  compact,
  kind,
  vocabulary,
  checked,
  ref,
}: CodeEditorProps) {
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const reportEdit = useEffectEvent(onChange);
  const reportSelection = useEffectEvent((text: string) => onSelect?.(text));

  useLayoutEffect(() => {
    const view = new EditorView({
      parent: parent.current!,
      extensions: [
        baseExtensions,
        languageSlot.of([]),
        labelSlot.of([]),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          const typed = docChanged && !transactions.some((it) => it.annotation(fromProps));
          if (typed) reportEdit(state.doc.toString());
          reportSelection(state.sliceDoc(state.selection.main.from, state.selection.main.to));
        }),
      ],
    });
    editor.current = view;
    return () => view.destroy();
  }, []);

  // An ordinary effect could run after the next keystroke, and would take that back.
  useLayoutEffect(() => {
    const view = editor.current!;
    if (source !== view.state.doc.toString()) replaceText(view, source);
  }, [source]);

  useLayoutEffect(() => {
    const attributes = EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' });
    editor.current!.dispatch({ effects: labelSlot.reconfigure(attributes) });
  }, [label]);

  const asked = kind === 'program' || kind === 'python' ? { query: { kind } } : null;
  const methods = useApi('listProgramMethods', asked, IMMUTABLE).data;
  useEffect(() => {
    const known = vocabulary && { ...vocabulary, methods };
    editor.current!.dispatch({ effects: languageSlot.reconfigure(language(kind, known)) });
  }, [kind, vocabulary, methods]);

  useEffect(() => {
    const view = editor.current!;
    // The span of an older text would underline the wrong place.
    if (checked?.source !== view.state.doc.toString()) return;
    const { span, message = '' } = checked.error ?? {};
    const marks = span ? [{ ...within(view, span), severity: 'error' as const, message }] : [];
    view.dispatch(setDiagnostics(view.state, marks));
  }, [checked]);

  useImperativeHandle(ref, () => ({
    select(span) {
      const view = editor.current!;
      const { from, to } = within(view, span);
      view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
      view.focus();
    },
    insert(text) {
      const view = editor.current!;
      const { from } = view.state.selection.main;
      const gap = /[\w`*]/.test(view.state.sliceDoc(Math.max(0, from - 1), from)) ? ' ' : '';
      view.dispatch(view.state.replaceSelection(gap + text), {
        scrollIntoView: true,
        annotations: isolateHistory.of('full'),
      });
      view.focus();
    },
    focus: () => editor.current!.focus(),
  }));

  return (
    <div ref={parent} className={compact ? '[--editor-least:0] [--editor-most:70vh]' : undefined} />
  );
}

function within({ state: { doc } }: EditorView, { start, end }: Span) {
  return { from: Math.min(start, doc.length), to: Math.min(end, doc.length) };
}

/** Undo brings the old text back, but never the emptiness before the first. */
function replaceText(view: EditorView, insert: string) {
  const { length } = view.state.doc;
  view.dispatch({
    changes: { from: 0, to: length, insert },
    annotations: [
      fromProps.of(true),
      Transaction.addToHistory.of(length > 0),
      isolateHistory.of('full'),
    ],
  });
  foldHeader(view);
}
