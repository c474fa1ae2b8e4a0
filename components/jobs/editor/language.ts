import { javascript, javascriptLanguage } from '@codemirror/lang-javascript';
import { python, pythonLanguage } from '@codemirror/lang-python';
import { indentUnit } from '@codemirror/language';
import { sql, SQLDialect } from '@codemirror/lang-sql';
import { yaml } from '@codemirror/lang-yaml';
import type { Extension } from '@codemirror/state';
import type { JobKind } from '@/engine/model/job.ts';
import { SQL_KEYWORDS } from '../sql-text.ts';
import { scriptCompletion, sqlCompletion, type Vocabulary } from './completion.ts';
import { functionHelp } from './function-help.ts';
import { programHelp } from './program-help.ts';

const sparkSql = SQLDialect.define({
  keywords: SQL_KEYWORDS.join(' '),
  types: 'bigint boolean date double int string timestamp',
  identifierQuotes: '`',
  doubleQuotedStrings: true,
  backslashEscapes: true,
  specialVar: ':',
});

export type EditorKind = JobKind | 'yaml' | 'plain';

/** Highlighting and completion for one kind of text. */
export function language(kind: EditorKind, vocabulary?: Vocabulary): Extension {
  if (kind === 'plain') return [];
  // A k-means job is all header.
  if (kind === 'k-means' || kind === 'yaml') return yaml();
  if (kind === 'program') {
    const help = vocabulary ? programHelp(javascriptLanguage, kind, vocabulary) : [];
    return [javascript({ typescript: true }), help];
  }
  if (kind === 'python') {
    const help = vocabulary ? programHelp(pythonLanguage, kind, vocabulary) : [];
    return [python(), indentUnit.of('    '), help];
  }
  if (kind === 'script') {
    return [
      javascript({ typescript: true }),
      vocabulary ? javascriptLanguage.data.of({ autocomplete: scriptCompletion(vocabulary) }) : [],
    ];
  }
  return [
    sql({ dialect: sparkSql, upperCaseKeywords: true }),
    vocabulary ? sparkSql.language.data.of({ autocomplete: sqlCompletion(vocabulary) }) : [],
    vocabulary ? functionHelp(vocabulary) : [],
  ];
}
