// Completion and hover help for programs. What stands before a dot is followed back to `sc` or `spark`,
// through calls and assignments, so that a text or an array is not offered an RDD's methods.
import type { CompletionSource } from '@codemirror/autocomplete';
import { syntaxTree, type Language } from '@codemirror/language';
import type { EditorState, Extension } from '@codemirror/state';
import { hoverTooltip } from '@codemirror/view';
import type { ProgramMethod } from '@/engine/model/api/programs.ts';
import type { Vocabulary } from './completion.ts';
import { helpCard } from './function-help.ts';

type Node = ReturnType<ReturnType<typeof syntaxTree>['resolveInner']>;

const MANUAL = { program: '/manual/programs', python: '/manual/python' };

/** For a variable whose value does not show, such as a parameter. */
const BY_NAME: [RegExp, string][] = [
  [/^(sc|SparkContext)$/, 'SparkContext'],
  [/^spark$/, 'SparkSession'],
  [/rdd/i, 'RDD'],
  [/^df|df$/i, 'DataFrame'],
];
/** How many assignments a variable is followed back through. */
const MOST_STEPS = 40;
const PUNCTUATION = /^([();]|.*Comment|⚠)$/;

function lastOperand({ lastChild }: Node): Node | null {
  let last = lastChild;
  while (last && PUNCTUATION.test(last.name)) last = last.prevSibling;
  return last;
}

/** What was last assigned to a variable, before it is used. */
function valueOf(state: EditorState, variable: Node, name: string): Node | null {
  const assignments = new RegExp(
    `(?<![\\w.])${name.replaceAll('$', '\\$&')}\\s*(:[^=\\n]+)?=(?![=>])`,
    'g',
  );
  for (const { index } of [...state.sliceDoc(0, variable.from).matchAll(assignments)].reverse()) {
    const { parent } = syntaxTree(state).resolveInner(index, 1);
    if (parent && /^(VariableDeclaration|Assign)/.test(parent.name) && parent.to <= variable.from)
      return lastOperand(parent);
  }
  return null;
}

/** The one of Spark's classes that an expression's value has, if any. */
function classOf(
  state: EditorState,
  methods: ProgramMethod[],
  node: Node | null,
  steps = 0,
): string | undefined {
  if (!node || steps > MOST_STEPS) return undefined;
  const textOf = ({ from, to }: Node) => state.sliceDoc(from, to);
  switch (node.name) {
    case 'VariableName': {
      const name = textOf(node);
      const assigned = classOf(state, methods, valueOf(state, node, name), steps + 1);
      return assigned ?? BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
    }
    case 'ParenthesizedExpression':
      return classOf(state, methods, lastOperand(node), steps);
    case 'CallExpression':
    case 'InstantiationExpression':
      return classOf(state, methods, node.firstChild, steps);
    case 'MemberExpression': {
      if (/^SparkSession\b[^]*\.getOrCreate$/.test(textOf(node))) return 'SparkSession';
      const owner = classOf(state, methods, node.firstChild, steps);
      const name = textOf(node.lastChild!);
      if (owner && name === 'sparkContext') return 'SparkContext';
      return methods.find((method) => method.owner === owner && method.name === name)?.gives;
    }
    default:
      return undefined;
  }
}

/** The methods of what stands before the dot at `dot`. */
export function methodsAt(state: EditorState, methods: ProgramMethod[], dot: number) {
  if (state.sliceDoc(dot, dot + 1) !== '.') return [];
  const { parent } = syntaxTree(state).resolveInner(dot, 1);
  if (parent?.name !== 'MemberExpression') return [];
  const owner = classOf(state, methods, parent.firstChild);
  return methods.filter((method) => method.owner === owner);
}

function programCompletion({ tables, params, methods = [] }: Vocabulary): CompletionSource {
  const named = (labels: string[], detail: string) => labels.map((label) => ({ label, detail }));
  return (context) => {
    const path = context.matchBefore(/\b(?:table|textFile|csv|json|parquet|open)\(['"][^'"]*/);
    if (path) {
      const from = path.from + path.text.indexOf('(') + 2;
      return { from, options: named(Object.keys(tables), 'table') };
    }
    const { from } = context.matchBefore(/\w*/)!;
    const options = context.matchBefore(/\bparams\.\w*/)
      ? named(params, 'parameter')
      : methodsAt(context.state, methods, from - 1).map(({ name, signature, help }) => ({
          label: name,
          info: () => helpCard({ signature, help }),
        }));
    return options.length > 0 ? { from, options, validFor: /^\w*$/ } : null;
  };
}

export function programHelp(
  language: Language,
  kind: keyof typeof MANUAL,
  vocabulary: Vocabulary,
): Extension {
  const hover = hoverTooltip(({ state }, position) => {
    const word = state.wordAt(position);
    if (!word) return null;
    const name = state.sliceDoc(word.from, word.to);
    const found = methodsAt(state, vocabulary.methods ?? [], word.from - 1).find(
      (method) => method.name === name,
    );
    if (!found) return null;
    const dom = helpCard(found, { href: MANUAL[kind], textContent: 'The manual' });
    return { pos: word.from, end: word.to, create: () => ({ dom }) };
  });
  return [language.data.of({ autocomplete: programCompletion(vocabulary) }), hover];
}
