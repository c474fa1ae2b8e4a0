const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠].)/s;
const SIGNED_NUMBER = /^ *[+-](?:\d+(?:[.,]\d*)?|\.\d+)(?:e[+-]?\d+)? *$/i;

/** Whether a spreadsheet might run the text. A sign alone, or before a plain number, is harmless. */
export function isFormula(text: string): boolean {
  return FORMULA.test(text) && !SIGNED_NUMBER.test(text);
}
