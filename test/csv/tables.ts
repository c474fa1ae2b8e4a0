// Random tables, and the ways in which people's programs write them.
import fc from 'fast-check';
import iconv from 'iconv-lite';

const pad = (value, width = 2) => String(value).padStart(width, '0');
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

const moments = fc.date({
  min: new Date('1951-01-01T00:00:00Z'),
  max: new Date('2048-12-31T00:00:00Z'),
  noInvalidDate: true,
});
const pieces = fc.constantFrom(...'a|Bc|és|€| |,|;|\t|"|""|\n|\r\n|\\|7|x y'.split('|'), '|');

/** Values as JSON results spell them. Text starts and ends with a letter, so that it stays text. */
const VALUES = {
  text: fc.array(pieces, { maxLength: 24 }).map((parts) => `k${parts.join('')}z`),
  integer: fc.oneof(
    fc.integer({ min: -5000, max: 5000 }),
    fc.maxSafeInteger(),
    fc.bigInt(2n ** 53n, 2n ** 63n - 1n).map(String),
  ),
  number: fc.oneof(
    fc.integer().map((cents) => cents / 100),
    fc.double({ min: 1e-3, max: 1e6, noNaN: true }),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
  ),
  boolean: fc.boolean(),
  date: moments.map((moment) => moment.toISOString().slice(0, 10)),
  timestamp: moments.map((moment) => moment.toISOString().slice(0, 19).replace('T', ' ')),
};

/** A value of each type that leaves no doubt about the type, the decimal mark or the date order. */
const PROOFS = {
  text: 'kz',
  integer: 12345,
  number: 0.25,
  boolean: true,
  date: '1999-12-31',
  timestamp: '1999-12-31 23:59:58',
};

export const tables = fc
  .array(fc.constantFrom(...Object.keys(VALUES)), { minLength: 1, maxLength: 6 })
  .chain((types) => {
    const row = fc.tuple(...types.map((type) => fc.option(VALUES[type], { freq: 6 })));
    return fc.array(row, { maxLength: 40, size: 'max' }).map((rows) => ({
      names: ['id', ...types.map((type, i) => `${type} ${i}`)],
      types: ['integer', ...types],
      rows: [...rows, types.map((type) => PROOFS[type])].map((cells, i) => [i + 100, ...cells]),
    }));
  });

export const dialects = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  newlines: fc.constantFrom(['\n'], ['\r\n'], ['\r'], ['\n', '\r\n', '\r']),
  quoteAll: fc.boolean(),
  backslashes: fc.boolean(),
  trailingDelimiter: fc.boolean(),
  finalNewline: fc.boolean(),
  decimalComma: fc.boolean(),
  grouping: fc.boolean(),
  missing: fc.constantFrom('', '', 'NA', 'null', '-', '#N/A'),
  dates: fc.constantFrom('iso', 'dmy', 'mdy', 'short', 'named'),
  encoding: fc.constantFrom('utf-8', 'utf-8', 'utf-8-bom', 'utf-16le-bom', 'windows-1252'),
});

function spellDate(iso, style) {
  const [year, month, day] = iso.split('-').map(Number);
  if (style === 'dmy') return `${pad(day)}.${pad(month)}.${year}`;
  if (style === 'mdy') return `${month}/${day}/${year}`;
  if (style === 'short') return `${pad(day)}/${pad(month)}/${pad(year % 100)}`;
  return style === 'named' ? `${day} ${MONTHS[month - 1]} ${year}` : iso;
}

function spellNumber(value, { grouping, decimalComma }) {
  const grouped = (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ',');
  const text = grouping ? String(value).replace(/^-?\d+(?=\.\d+$)/, grouped) : String(value);
  return decimalComma ? text.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.')) : text;
}

function spell(value, type, dialect) {
  if (value === null) return type === 'text' ? '' : dialect.missing;
  if (type === 'number') return spellNumber(value, dialect);
  if (type !== 'date' && type !== 'timestamp') return String(value);
  return spellDate(value.slice(0, 10), dialect.dates) + value.slice(10);
}

function quote(text, { delimiter, quoteAll, backslashes }) {
  if (!quoteAll && !text.includes(delimiter) && !/["\r\n\\]/.test(text)) return text;
  return `"${backslashes ? text.replace(/["\\]/g, '\\$&') : text.replaceAll('"', '""')}"`;
}

export function writeTable({ names, types, rows }, dialect) {
  const { delimiter, newlines, trailingDelimiter, finalNewline, encoding } = dialect;
  const records = [
    names,
    ...rows.map((row) => row.map((cell, i) => spell(cell, types[i], dialect))),
  ];
  const lines = records.map((cells, i) => {
    const line = cells.map((cell) => quote(cell, dialect)).join(delimiter);
    const end = finalNewline || i < records.length - 1 ? newlines[i % newlines.length] : '';
    return line + (trailingDelimiter ? delimiter : '') + end;
  });
  const addBOM = encoding.endsWith('-bom');
  return iconv.encode(lines.join(''), encoding.replace('-bom', ''), { addBOM });
}
