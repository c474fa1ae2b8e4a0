import type { Completion, CompletionSource } from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import type { ProgramMethod } from '@/engine/model/api/programs.ts';
import type { Field } from '@/engine/model/data-type.ts';
import { quoteName } from '../sql-text.ts';

/** The names that a job may use. */
export interface Vocabulary {
  tables: Record<string, Field[]>;
  params: string[];
  functions: { name: string; signature: string; help: string }[];
  /** Of Spark's classes, in the language of a program. */
  methods?: ProgramMethod[];
}

function columnsOf(tables: Field[][], spell: (name: string) => string): Completion[] {
  const types = new Map(tables.flat().map(({ name, type }) => [name, type]));
  return [...types].map(([name, type]) => ({
    label: name,
    apply: spell(name),
    detail: type,
    boost: 3,
  }));
}

/** The table that `qualifier` stands for: its own name, or an alias such as `orders AS o`. */
function qualifiedTable(qualifier: string, source: string, tables: Vocabulary['tables']) {
  const aliased = new RegExp(`(?:from|join|,)\\s+(\\w+)\\s+(?:as\\s+)?${qualifier}\\b`, 'i');
  const name = (aliased.exec(source)?.[1] ?? qualifier).toLowerCase();
  return Object.entries(tables).find(([table]) => table.toLowerCase() === name)?.[1];
}

export function sqlCompletion({ tables, params, functions }: Vocabulary): CompletionSource {
  return (context) => {
    if (/Comment|String/.test(syntaxTree(context.state).resolveInner(context.pos, -1).name)) {
      return null;
    }
    const word = context.matchBefore(/[\p{L}\p{N}_]*/u)!;
    const before = context.state.sliceDoc(Math.max(0, word.from - 100), word.from);
    const offer = (options: Completion[]) => ({ from: word.from, options, validFor: /^\w*$/ });
    const everyTable = Object.values(tables);

    if (before.endsWith(':')) return offer(params.map((label) => ({ label, detail: 'parameter' })));
    if (before.endsWith('`')) return offer(columnsOf(everyTable, (name) => name));
    const qualifier = /([a-z_]\w*)\.$/i.exec(before)?.[1];
    if (qualifier) {
      const table = qualifiedTable(qualifier, context.state.doc.toString(), tables);
      return offer(columnsOf(table ? [table] : everyTable, quoteName));
    }
    if (!word.text && !context.explicit) return null;
    return offer([
      ...columnsOf(everyTable, quoteName),
      ...Object.keys(tables).map((label) => ({ label, detail: 'table', boost: 2 })),
      ...functions.map(({ name, signature, help }) => ({
        label: name,
        detail: signature.slice(Math.max(0, signature.indexOf('('))),
        info: help,
        boost: 1,
      })),
    ]);
  };
}

/** Offers columns after `row.` and parameters after `params.`. */
export function scriptCompletion({ tables, params }: Vocabulary): CompletionSource {
  return (context) => {
    const access = context.matchBefore(/\b(row|params)\.\w*/);
    if (!access) return null;
    const dot = access.from + access.text.indexOf('.');
    const options = access.text.startsWith('row')
      ? columnsOf(Object.values(tables), (name) => name)
      : params.map((label) => ({ label, detail: 'parameter' }));
    return { from: dot + 1, options: options.map((option) => asProperty(option, dot)) };
  };
}

/** A name that is no identifier takes the dot's place as a subscript. */
function asProperty(option: Completion, dot: number): Completion {
  if (/^[a-z_$][\w$]*$/i.test(option.label)) return option;
  const insert = `[${JSON.stringify(option.label)}]`;
  return {
    ...option,
    apply: (view, _option, _from, to) =>
      view.dispatch({
        changes: { from: dot, to, insert },
        selection: { anchor: dot + insert.length },
      }),
  };
}
