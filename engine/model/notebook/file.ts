// A notebook is a Markdown file: optional YAML front matter, a title, then prose and fenced cells.
// Any text is a notebook, so reading one never fails; what is wrong with a cell is told at that cell.
import { readAttributes, writeAttributes, type Attributes } from './attributes.ts';

export const LANGUAGES = ['sql', 'k-means', 'ts', 'python'] as const;
export type Language = (typeof LANGUAGES)[number];

export interface CodeCell {
  kind: 'code';
  language: Language;
  /** What follows the language on the opening fence, such as `name=totals`. */
  attributes: Attributes;
  text: string;
}

export interface ProseCell {
  kind: 'prose';
  text: string;
}

export type NotebookCell = CodeCell | ProseCell;

export interface NotebookFile {
  /** The YAML between the dashes. */
  frontMatter: string;
  /** A first-level heading that comes before everything else. */
  title?: string;
  cells: NotebookCell[];
}

const ALIASES = new Map<string, Language>([
  ...LANGUAGES.map((language) => [language, language] as const),
  ['typescript', 'ts'],
  ['py', 'python'],
]);

const FRONT_MATTER = /^---[ \t]*\n(?:---|(?=[ \t]*\S)([^]*?)\n---)[ \t]*(?:\n|$)/;
const TITLE = /^\s*?^# +(\S.*)(?:\n|$)/my;
const OPENING = /^( {0,3})(`{3,}(?!.*`)|~{3,})[ \t]*(\S*)(.*)$/;
const CLOSING = /^ {0,3}(`+|~+)[ \t]*$/;

export const isCode = <Cell extends NotebookCell>(cell: Cell): cell is Cell & CodeCell =>
  cell.kind === 'code';

function withoutBlankEnds(lines: string[]): string {
  const first = lines.findIndex((line) => line.trim() !== '');
  return first < 0 ? '' : lines.slice(first).join('\n').trimEnd();
}

/** A fence in another language stays prose. One that is left open is closed, as Markdown would at the end. */
export function readCells(markdown: string): NotebookCell[] {
  const cells: NotebookCell[] = [];
  const lines = markdown.split('\n');
  let prose: string[] = [];
  function endProse() {
    const text = withoutBlankEnds(prose);
    if (text) cells.push({ kind: 'prose', text });
    prose = [];
  }
  for (let at = 0; at < lines.length; at++) {
    const [opening, indent = '', fence = '', word = '', rest = ''] = OPENING.exec(lines[at]!) ?? [];
    if (opening === undefined) {
      prose.push(lines[at]!);
      continue;
    }
    const first = ++at;
    while (at < lines.length && !CLOSING.exec(lines[at]!)?.[1]!.startsWith(fence)) at++;
    const body = lines.slice(first, at);
    const language = ALIASES.get(word.toLowerCase());
    if (language) {
      endProse();
      const margin = new RegExp(`^ {0,${indent.length}}`);
      const text = body.map((line) => line.replace(margin, '')).join('\n');
      cells.push({ kind: 'code', language, attributes: readAttributes(rest), text });
    } else prose = prose.concat(opening, body, lines[at] ?? fence);
  }
  endProse();
  return cells;
}

export function readNotebook(source: string): NotebookFile {
  const text = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const [head = '', frontMatter = ''] = FRONT_MATTER.exec(text) ?? [];
  TITLE.lastIndex = 0;
  const [heading = '', title] = TITLE.exec(text.slice(head.length)) ?? [];
  const cells = readCells(text.slice(head.length + heading.length));
  return { frontMatter, title: title?.trim(), cells };
}

function writeCode({ language, attributes, text }: CodeCell): string {
  const runs = text.match(/`{3,}/g) ?? [];
  const fence = '`'.repeat(runs.reduce((most, { length }) => Math.max(most, length + 1), 3));
  return `${fence}${[language, ...writeAttributes(attributes)].join(' ')}\n${text}\n${fence}`;
}

/** Prose is read before it is written, so that no fence in it can swallow the cells that follow. */
export function writeNotebook({ frontMatter, title, cells }: NotebookFile): string {
  const parts = [
    frontMatter.trim() && `---\n${withoutBlankEnds(frontMatter.split('\n'))}\n---`,
    title && `# ${title.replace(/\s+/g, ' ')}`,
    ...cells
      .flatMap((cell) => (isCode(cell) ? cell : readCells(cell.text)))
      .map((cell) => (isCode(cell) ? writeCode(cell) : cell.text)),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

/** How messages and screen readers speak of a cell. `index` counts code cells, from 0. */
export function cellLabel({ attributes: { name } }: CodeCell, index: number): string {
  return typeof name === 'string' && name ? name : `Cell ${index + 1}`;
}
