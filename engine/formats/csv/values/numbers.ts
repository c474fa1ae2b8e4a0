import { Trait } from '../kernel/shared.as.ts';

/** A number as written. What it is worth may depend on which mark is the decimal one. */
export interface WrittenNumber {
  traits: number;
  currency?: string;
  /** The number in JavaScript's own spelling, under each decimal mark that it allows. */
  '.'?: string;
  ','?: string;
}

const CODES =
  'USD EUR GBP CHF JPY CNY CAD AUD NZD SEK NOK DKK PLN CZK HUF RON INR BRL MXN ZAR RUB TRY SGD HKD';
const SIGN = String.raw`(?:US|[ACRS]|AU|CA|HK|NZ|MX|NT)?\p{Sc}`;
const WORD = String.raw`${CODES.replaceAll(' ', '|')}|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|lei|руб\.?`;
const CURRENCY_BEFORE = new RegExp(`^([-+(]? ?)(?:(${SIGN}) *|(${WORD}) +)`, 'u');
const CURRENCY_AFTER = new RegExp(`(?: ?(${SIGN}|[円元원])| (${WORD}))([-)]?)$`, 'u');
const PARTS = /^([-+]?) ?([\d.,][\d.,' ]*?)(?:[eE]([-+]?\d{1,4}))?( ?%)?(-| ?[CD][Rr])?$/;

/** Digits in groups of three, or in the Indian way, then a fraction. */
const bodyPattern = (group: string, mark: string) =>
  new RegExp(
    String.raw`^(\d*|[1-9]\d{0,2}([${group}' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:${group}\d\d)+${group}\d{3})(?:${mark}(\d*))?$`,
  );
const BODIES = { '.': bodyPattern(',', '\\.'), ',': bodyPattern('\\.', ',') };

const INT64_LIMIT = 2n ** 63n;
const SHORTEST_PHONE_NUMBER = 8;

function toAscii(text: string): string {
  return text
    .replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/\s/g, ' ')
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'");
}

function withoutCurrency(text: string): { rest: string; currency?: string } {
  const before = CURRENCY_BEFORE.exec(text);
  if (before) {
    return { rest: before[1]! + text.slice(before[0].length), currency: before[2] ?? before[3] };
  }
  const after = CURRENCY_AFTER.exec(text);
  if (!after) return { rest: text };
  return { rest: text.slice(0, after.index) + after[3]!, currency: after[1] ?? after[2] };
}

export function fitsInt64(value: bigint): boolean {
  return value >= -INT64_LIMIT && value < INT64_LIMIT;
}

/** Reads trimmed text as a number, however a spreadsheet or a bank may have dressed it. */
export function parseNumber(text: string): WrittenNumber | undefined {
  if (text.length > 400) return undefined;
  if (/^(0|-?[1-9]\d{0,17})$/.test(text)) return { traits: Trait.Number, '.': text, ',': text };
  if (/^[-+]?inf(inity)?$/i.test(text)) {
    const infinity = text.startsWith('-') ? '-Infinity' : 'Infinity';
    return { traits: Trait.Number | Trait.Fraction, '.': infinity, ',': infinity };
  }
  if (!/[\d０-９]/.test(text)) return undefined;
  // Most text with a digit in it is spared the patterns for currencies, which are slow to compile.
  const isBare = !/[^!-#%-~]/.test(text);
  const { rest, currency } = isBare ? { rest: text } : withoutCurrency(toAscii(text));
  const bracketed = rest.startsWith('(') && rest.endsWith(')');
  const parts = PARTS.exec(bracketed ? rest.slice(1, -1).trim() : rest);
  if (!parts) return undefined;
  const [, sign, body = '', exponent, percent, suffix] = parts;
  if (+!!sign + +!!suffix + +bracketed > 1) return undefined;

  const isDebit = suffix?.includes('D') ?? false;
  const minus = sign === '-' || suffix === '-' || isDebit || bracketed ? '-' : '';
  const power = Number(exponent ?? 0) - (percent ? 2 : 0);
  const number: WrittenNumber = { traits: Trait.Number, currency };
  for (const mark of ['.', ','] as const) {
    const [, whole, , fraction] = BODIES[mark].exec(body) ?? [];
    const digits = whole?.replace(/\D/g, '');
    const isValid =
      digits !== undefined &&
      (fraction === '' ? mark === '.' && digits !== '' : true) &&
      (exponent === undefined || digits === whole);
    if (!isValid) {
      number.traits |= mark === '.' ? Trait.NotPoint : Trait.NotComma;
      continue;
    }
    if (fraction !== undefined) {
      number.traits |= mark === '.' ? Trait.FractionIfPoint : Trait.FractionIfComma;
    }
    number[mark] = minus + digits + (fraction ? `.${fraction}` : '') + (power ? `e${power}` : '');
  }
  const plain = number['.'] ?? number[','];
  if (plain === undefined || !Number.isFinite(Number(plain))) return undefined;

  if (exponent !== undefined || percent) number.traits |= Trait.Fraction;
  if (percent) number.traits |= Trait.Percent;
  if (isDebit) number.traits |= Trait.Debit;
  if (/^-?\d{19,}$/.test(plain) && !fitsInt64(BigInt(plain))) number.traits |= Trait.Huge;
  const isPhoneNumber = sign === '+' && /^[\d ]+$/.test(body) && exponent === undefined;
  if (/^0\d/.test(body) || (isPhoneNumber && body.length >= SHORTEST_PHONE_NUMBER)) {
    number.traits |= Trait.Text;
  }
  return number;
}
