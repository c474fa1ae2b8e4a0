/** The file may load and run nothing, whatever it holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** The page's styles, but for its fonts, which are files on the server. */
function pageStyles(): string {
  return [...document.styleSheets]
    .flatMap((sheet) => [...sheet.cssRules])
    .filter((rule) => !(rule instanceof CSSFontFaceRule))
    .map((rule) => rule.cssText)
    .join('\n');
}

/** A part of the page as one HTML file. It is built as a document, so text can never become markup. */
export function standaloneHtml(part: HTMLElement, title: string): Blob {
  const file = document.implementation.createHTMLDocument(title);
  const made = (tag: string, attributes: Record<string, string>) => {
    const element = file.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return element;
  };
  Object.assign(file.documentElement, { lang: 'en' }).dataset.theme = 'light';
  file.head.prepend(
    made('meta', { charset: 'utf-8' }),
    made('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    made('meta', { 'http-equiv': 'Content-Security-Policy', content: POLICY }),
    Object.assign(made('style', {}), { textContent: pageStyles() }),
  );
  const copy = file.body
    .appendChild(made('main', { class: 'p-4 print:p-0' }))
    .appendChild(file.importNode(part, true));
  for (const control of copy.querySelectorAll('button, .recharts-tooltip-wrapper'))
    control.remove();
  for (const link of copy.querySelectorAll('a')) link.replaceWith(...link.childNodes);
  return new Blob(['<!doctype html>\n', file.documentElement.outerHTML], { type: 'text/html' });
}
