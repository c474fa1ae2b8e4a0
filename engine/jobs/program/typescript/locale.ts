// QuickJS knows no locales: its `localeCompare` puts 'B' before 'a', and its numbers get no commas.
// The sandbox asks V8 instead, so that a program prints the same whether it is trusted or not.

/** What is called, on what, and with which locale and options. All of it is JSON. */
export type LocaleCall = [method: string, subject: string, ...args: unknown[]];

type Args = [Intl.LocalesArgument?, object?];

const METHODS = new Map<string, (subject: string, args: unknown[]) => string | number>([
  ['compare', (text, [other, ...args]) => text.localeCompare(String(other), ...(args as Args))],
  ['number', (text, args) => Number(text).toLocaleString(...(args as Args))],
  ['bigint', (text, args) => BigInt(text).toLocaleString(...(args as Args))],
  ['moment', (time, args) => new Date(+time).toLocaleString(...(args as Args))],
  ['date', (time, args) => new Date(+time).toLocaleDateString(...(args as Args))],
  ['time', (time, args) => new Date(+time).toLocaleTimeString(...(args as Args))],
]);

/** On V8. */
export function answerLocale([method, subject, ...args]: LocaleCall): string | number | undefined {
  const given = args.map((arg) => arg ?? undefined);
  return METHODS.get(method)?.(String(subject), given);
}

/** Text whose order is that of its characters' codes. */
const SIMPLE = /^[a-z0-9]*$/;

/** In the sandbox. */
export function installLocales(ask: (call: LocaleCall) => unknown): void {
  const formatter = (method: string) =>
    function (this: number | bigint | Date, ...args: unknown[]) {
      return ask([method, String(this.valueOf()), ...args]) as string;
    };
  Number.prototype.toLocaleString = formatter('number');
  Object.defineProperty(BigInt.prototype, 'toLocaleString', { value: formatter('bigint') });
  Date.prototype.toLocaleString = formatter('moment');
  Date.prototype.toLocaleDateString = formatter('date');
  Date.prototype.toLocaleTimeString = formatter('time');
  String.prototype.localeCompare = function (that: string, ...args: unknown[]) {
    const [a, b] = [String(this), String(that)];
    if (args.length === 0 && SIMPLE.test(a + b)) return a < b ? -1 : +(a > b);
    return ask(['compare', a, b, ...args]) as number;
  };
}
