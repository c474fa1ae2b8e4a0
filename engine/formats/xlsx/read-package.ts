// The small parts of a workbook: which sheets it has, and how its numbers are formatted.
import { posix } from 'node:path';
import type { ZipArchive } from '../archives/zip.ts';
import { formatKind, type FormatKind } from './number-formats.ts';
import { damagedWorkbook, decodeEntities, isTrue, parsePart, unescapeCell } from './read-xml.ts';

export interface Sheet {
  name: string;
  isHidden: boolean;
  /** Absent for a sheet that holds a chart or a dialog, and no cells. */
  part?: string;
}

export interface Workbook {
  archive: ZipArchive;
  sheets: Sheet[];
  /** Dates count from 1904, as they once did on the Mac. */
  isFrom1904: boolean;
  /** Its writer asked for every formula to be calculated when it is opened. */
  wantsCalculating: boolean;
  stringsPart?: string;
  /** For each cell style, what its numbers mean. */
  styles: FormatKind[];
}

const MAIN_PART = /^xl\/workbook\d*\.xml$/i;
const MOST_ITEMS = 2 ** 18;

export const isWorkbook = ({ names }: ZipArchive) => names.some((name) => MAIN_PART.test(name));

function bounded(count: number, what: string): void {
  if (count > MOST_ITEMS) throw new Error(`it has more than ${MOST_ITEMS} ${what}`);
}

/** The parts that the main one refers to. */
async function readRelations(archive: ZipArchive, main: string) {
  const parts = new Map(archive.names.map((name) => [name.toLowerCase(), name]));
  const listing = parts.get(`xl/_rels/${posix.basename(main)}.rels`.toLowerCase());
  if (!listing) throw damagedWorkbook(archive, 'it does not list its parts');
  const relations = new Map<string, { type: string; part?: string }>();
  await parsePart(archive, listing, {
    open(name, attributes) {
      if (name !== 'Relationship') return;
      const { Id = '', Type = '', Target = '' } = attributes();
      const path = posix.resolve('/xl', decodeEntities(Target).replaceAll('\\', '/')).slice(1);
      relations.set(Id, { type: posix.basename(Type), part: parts.get(path.toLowerCase()) });
      bounded(relations.size, 'parts');
    },
  });
  const partOf = (type: string) =>
    [...relations.values()].find((relation) => relation.type === type)?.part ??
    parts.get(`xl/${type}.xml`.toLowerCase());
  return { relations, partOf };
}

async function readStyles(archive: ZipArchive, part: string, isFirstRules: boolean) {
  const codes = new Map<string, string>();
  const formats: string[] = [];
  let section = '';
  await parsePart(archive, part, {
    open(name, attributes) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      else if (section === 'numFmts' && name === 'numFmt') {
        const { numFmtId = '', formatCode = '' } = attributes();
        bounded(codes.set(numFmtId, decodeEntities(formatCode.slice(0, 512))).size, 'formats');
      } else if (section === 'cellXfs' && name === 'xf') {
        bounded(formats.push(attributes().numFmtId ?? '0'), 'styles');
      }
    },
    close(name) {
      if (name === section) section = '';
    },
  });
  return formats.map((id) => formatKind(Number(id), codes.get(id), isFirstRules));
}

export async function readWorkbook(archive: ZipArchive, isFirstRules: boolean): Promise<Workbook> {
  const main = archive.names.find((name) => MAIN_PART.test(name))!;
  const { relations, partOf } = await readRelations(archive, main);
  const stylesPart = partOf('styles');
  const workbook: Workbook = {
    archive,
    sheets: [],
    isFrom1904: false,
    wantsCalculating: false,
    stringsPart: partOf('sharedStrings'),
    styles: stylesPart ? await readStyles(archive, stylesPart, isFirstRules) : [],
  };
  await parsePart(archive, main, {
    open(tag, attributes) {
      // Excel's extensions have a `workbookPr` of their own.
      if (tag === 'workbookPr') workbook.isFrom1904 ||= isTrue(attributes().date1904);
      if (tag === 'calcPr') workbook.wantsCalculating = isTrue(attributes().fullCalcOnLoad);
      if (tag !== 'sheet') return;
      const { name = '', state = 'visible', ...others } = attributes();
      const id = Object.entries(others).find(([key]) => /(^|:)id$/.test(key))?.[1];
      const { type = 'worksheet', part } = relations.get(id ?? '') ?? {};
      if (type === 'worksheet' && !part) throw new Error(`the sheet "${name}" is missing`);
      const count = workbook.sheets.push({
        name: unescapeCell(decodeEntities(name.slice(0, 512))),
        isHidden: state !== 'visible',
        part: type === 'worksheet' ? part : undefined,
      });
      bounded(count, 'sheets');
    },
  });
  return workbook;
}
