import { isStagelightError, StagelightError } from '../../model/errors.ts';
import type { ZipArchive } from '../archives/zip.ts';

export type Attributes = Record<string, string | undefined>;

/** Names come without their namespace prefix, and text with its entities decoded. */
export interface XmlHandlers {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const DEEPEST = 256;
/** Far more than the 32,767 characters that Excel lets a cell hold. */
export const LONGEST_TEXT = 2 ** 23;

const ENTITIES: Attributes = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export function decodeEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(#x?)?(\w+);/g, (whole, base: string | undefined, name: string) => {
    if (!base) return Object.hasOwn(ENTITIES, name) ? ENTITIES[name]! : whole;
    const code = parseInt(name, base === '#' ? 10 : 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

/** Cell text spells what XML cannot hold as `_x000D_`. */
export function unescapeCell(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}

export const isTrue = (value: string | undefined) => value === '1' || value === 'true';

export function damagedWorkbook({ file }: ZipArchive, cause: string): StagelightError {
  return new StagelightError('invalid-input', `${file.name} is a damaged XLSX file (${cause}).`);
}

function localName(name: string): string {
  const colon = name.length > 2 ? name.indexOf(':') : -1;
  return colon < 0 ? name : name.slice(colon + 1);
}

function encodingOf([first, second]: Buffer): string {
  if (first === 0xfe || first === 0) return 'utf-16be';
  return first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}

/** Parses a part, and pauses after each piece so that the caller can take what was gathered. */
export async function* parseInSteps(
  archive: ZipArchive,
  part: string,
  handlers: XmlHandlers,
): AsyncGenerator<void> {
  const { Parser } = await import('saxen');
  let depth = 0;
  let sinceTag = 0;
  const parser = new Parser()
    .on('openTag', (name, attributes) => {
      sinceTag = 0;
      if (++depth > DEEPEST) throw new Error(`it nests more than ${DEEPEST} deep`);
      handlers.open(localName(name), () => attributes() || {});
    })
    .on('closeTag', (name) => {
      depth--;
      handlers.close?.(localName(name));
    })
    .on('text', (text) => {
      handlers.text?.(decodeEntities(text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text));
    })
    .on('cdata', (text) => handlers.text?.(text))
    .on('error', (error) => {
      throw error;
    });
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  try {
    for await (const piece of archive.read(part)) {
      if (sinceTag > LONGEST_TEXT) throw new Error('it has a text of more than 8 MB');
      sinceTag += piece.length;
      decoder ??= new TextDecoder(encodingOf(piece));
      parser.write(decoder.decode(piece, { stream: true }));
      yield;
    }
    parser.end();
    if (depth > 0) throw new Error('it is cut off');
    yield;
  } catch (error) {
    // A failure of the disk is not the workbook's fault.
    if (isStagelightError(error) || 'syscall' in (error as Error)) throw error;
    throw damagedWorkbook(archive, `${part}: ${(error as Error).message.slice(0, 200)}`);
  }
}

export async function parsePart(archive: ZipArchive, part: string, handlers: XmlHandlers) {
  const steps = parseInSteps(archive, part, handlers);
  while (!(await steps.next()).done);
}

/** Gathers the text of a string's runs, without the phonetic guide of Japanese text. */
export class RichText {
  private gathered = '';
  private isInText = false;
  private isInGuide = false;

  open(name: string): void {
    if (name === 't') this.isInText = !this.isInGuide;
    else if (name === 'rPh') this.isInGuide = true;
  }

  close(name: string): void {
    if (name === 't') this.isInText = false;
    else if (name === 'rPh') this.isInGuide = false;
  }

  text(text: string): void {
    if (!this.isInText) return;
    this.gathered += text;
    if (this.gathered.length > LONGEST_TEXT) throw new Error('it has a text of more than 8 MB');
  }

  take(): string {
    const text = unescapeCell(this.gathered);
    this.gathered = '';
    return text;
  }
}
