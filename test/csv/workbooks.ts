// Builds workbooks from their XML, as the many programs that write them do.
import { strToU8, zipSync } from 'fflate';

const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

export const zipOf = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, text]) => [
        name,
        typeof text === 'string' ? strToU8(text) : text,
      ]),
    ),
  );

/** A cell is a value, `{ value, format }`, or `{ attributes, xml }`. */
function cellXml(cell, at, formats) {
  if (cell === null) return '';
  if (typeof cell === 'string') return `<c r="${at}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  if (typeof cell === 'boolean') return `<c r="${at}" t="b"><v>${+cell}</v></c>`;
  if (typeof cell === 'number') return `<c r="${at}"><v>${cell}</v></c>`;
  const style = cell.format === undefined ? '' : `s="${formats.push(cell.format)}"`;
  return `<c r="${at}" ${style} ${cell.attributes ?? ''}>${cell.xml ?? `<v>${cell.value}</v>`}</c>`;
}

function sheetXml({ rows = [], xml, merges = [] }, formats) {
  const rowXml = (cells, row) =>
    `<row r="${row + 1}">${cells.map((cell, i) => cellXml(cell, 'ABCDEFGH'[i] + (row + 1), formats)).join('')}</row>`;
  const merged = merges.map((range) => `<mergeCell ref="${range}"/>`).join('');
  return `<worksheet><sheetData>${xml ?? rows.map(rowXml).join('')}</sheetData><mergeCells>${merged}</mergeCells></worksheet>`;
}

/** A format is a built-in one's number, or a code. */
function stylesXml(formats) {
  const idOf = (format, i) => (typeof format === 'number' ? format : 164 + i);
  const codes = formats.map((code, i) =>
    typeof code === 'number'
      ? ''
      : `<numFmt numFmtId="${164 + i}" formatCode="${code.replaceAll('"', '&quot;')}"/>`,
  );
  const styles = formats.map((format, i) => `<xf numFmtId="${idOf(format, i)}"/>`);
  return `<styleSheet><numFmts>${codes.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/>${styles.join('')}</cellXfs></styleSheet>`;
}

/** A sheet is its rows, or `{ rows, xml, merges, state, type }`. */
export function workbookParts(sheetsByName, { properties = '', strings = [] } = {}) {
  const sheets = Object.entries(sheetsByName).map(([name, sheet]) => ({
    name,
    ...(Array.isArray(sheet) ? { rows: sheet } : sheet),
  }));
  const each = (write) => sheets.map(write).join('');
  const formats = [];
  const parts = sheets.map((sheet, i) => [`xl/worksheets/sheet${i}.xml`, sheetXml(sheet, formats)]);
  return {
    'xl/workbook.xml': `<workbook xmlns:r="${RELATION}">${properties}<sheets>${each(({ name, state = 'visible' }, i) => `<sheet name="${name}" state="${state}" r:id="r${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(({ type = 'worksheet' }, i) => `<Relationship Id="r${i}" Type="${RELATION}/${type}" Target="worksheets/sheet${i}.xml"/>`)}</Relationships>`,
    'xl/styles.xml': stylesXml(formats),
    'xl/sharedStrings.xml': `<sst>${strings.map((xml) => `<si>${xml}</si>`).join('')}</sst>`,
    ...Object.fromEntries(parts),
  };
}

export const workbookOf = (sheets, more?) => zipOf(workbookParts(sheets, more));
