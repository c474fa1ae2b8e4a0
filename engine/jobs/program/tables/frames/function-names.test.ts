// Generates the list of functions that pyspark.sql.functions offers, and fails if the file differs.
// `npx vitest run -u` on this file writes it.
import { expect, it } from 'vitest';
import { functionNames } from '../../../../expressions/index.ts';
import { callHelp } from '../../../../sql/index.ts';

it("gives Python the engine's functions", async () => {
  const across = callHelp().flatMap(({ name, aliases }) => [name, ...aliases]);
  const names = [...new Set([...functionNames(), ...across])].sort().join(' ');
  const lines = names.replace(/(.{1,96})( |$)/g, '$1\n');
  const file = `"""Generated from the engine's tables, by function-names.test.ts."""

_NAMES = """
${lines}"""
ENGINE_NAMES = _NAMES.split()
`;
  await expect(file).toMatchFileSnapshot('../../../../../python/pyspark/sql/functions/_names.py');
});
