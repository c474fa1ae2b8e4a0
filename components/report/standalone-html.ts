/** The file may load and run nothing, whatever it holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** The page's styles, but for its fonts, which are files on the server. */
export function pageStyles(): string {
  return [...document.styleSheets]
    .flatMap((sheet) => [...sheet.cssRules])
    .filter((rule) => !(rule instanceof CSSFontFaceRule))
    .map((rule) => rule.cssText)
    .join('\n');
}

const POLL_MS = 30;

/** Resolves once nothing in `part` is loading, and its charts have stopped laying themselves out. */
export async function untilDrawn(part: HTMLElement): Promise<void> {
  let last: string | undefined;
  while (part.isConnected) {
    await new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), POLL_MS));
    const now = part.querySelector('[aria-busy=true]') ? undefined : part.innerHTML;
    if (now !== undefined && now === last) return;
    last = now;
  }
}

/** A part of the page as one HTML file. It is built as a document, so text can never become markup. */
export function standaloneHtml(part: HTMLElement, title: string, styles: string): string {
  const made = (
    tag: string,
    attributes: Record<string, string>,
    ...children: (Node | string)[]
  ) => {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.append(...children);
    return element;
  };
  const copy = part.cloneNode(true) as HTMLElement;
  for (const control of copy.querySelectorAll('button, .recharts-tooltip-wrapper'))
    control.remove();
  for (const link of copy.querySelectorAll('a[href^="/"]')) link.replaceWith(...link.childNodes);
  // No script will lay a chart out again, so it is scaled to the reader's screen or paper.
  for (const chart of copy.querySelectorAll('.recharts-wrapper')) {
    for (let box: Element | null = chart; box && box.tagName !== 'FIGURE'; box = box.parentElement)
      box.removeAttribute('style');
    const drawing = chart.querySelector('.recharts-surface');
    drawing?.setAttribute('style', 'width: 100%; height: auto');
    chart.replaceChildren(...(drawing ? [drawing] : []));
  }
  const head = made(
    'head',
    {},
    made('meta', { charset: 'utf-8' }),
    made('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    made('meta', { 'http-equiv': 'Content-Security-Policy', content: POLICY }),
    made('title', {}, title),
    made('style', {}, styles),
  );
  const body = made('body', {}, made('main', { class: 'p-4 print:p-0' }, copy));
  const file = made('html', { lang: 'en', 'data-theme': 'light' }, head, body);
  return `<!doctype html>\n${file.outerHTML}`;
}
