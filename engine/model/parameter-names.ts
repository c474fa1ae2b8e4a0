const COMMENT_OR_QUOTED = /--.*|\/\*[^]*?\*\/|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`/g;

/** The names of a query's `:parameters`. It need not parse. A colon after a name, as in a struct's type, is none. */
export function parameterNames(sql: string): string[] {
  const code = sql.replace(COMMENT_OR_QUOTED, "''");
  return [...new Set(code.match(/(?<=(?<![:\w]):)[a-z_]\w*/gi))];
}
