'use client';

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
import type { ErrorReport, Span } from '@/engine/model/errors.ts';
import type { JobKind } from '@/engine/model/job.ts';
import type { Vocabulary } from './completion.ts';
import { baseExtensions, foldHeader } from './extensions.ts';
import { language } from './language.ts';

export interface EditorHandle {
  select(span: Span): void;
}

interface CodeEditorProps {
  source: string;
  onChange: (source: string) => void;
  kind: JobKind;
  vocabulary: Vocabulary;
  /** What a check found, and the text that it checked. */
  checked?: { source: string; error?: ErrorReport };
  ref?: Ref<EditorHandle>;
}

const languageSlot = new Compartment();
const fromProps = Annotation.define<true>();

export function CodeEditor({ source, onChange, kind, vocabulary, checked, ref }: CodeEditorProps) {
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const reportEdit = useEffectEvent(onChange);

  useLayoutEffect(() => {
    const view = new EditorView({
      parent: parent.current!,
      extensions: [
        baseExtensions,
        languageSlot.of([]),
        EditorView.contentAttributes.of({ 'aria-label': 'Job source', tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          const typed = docChanged && !transactions.some((it) => it.annotation(fromProps));
          if (typed) reportEdit(state.doc.toString());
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

  useEffect(() => {
    editor.current!.dispatch({ effects: languageSlot.reconfigure(language(kind, vocabulary)) });
  }, [kind, vocabulary]);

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
  }));

  return <div ref={parent} />;
}

function within({ state: { doc } }: EditorView, { start, end }: Span) {
  return { from: Math.min(start, doc.length), to: Math.min(end, doc.length) };
}

/** Undo brings the old text back, but never the emptiness before the first. */
function replaceText(view: EditorView, insert: string) {
  const { length } = view.state.doc;
  view.dispatch({
    changes: { from: 0, to: length, insert },
    annotations: [fromProps.of(true), Transaction.addToHistory.of(length > 0)],
  });
  foldHeader(view);
}
