// Gives this process a document. It has no layout, so the two things that charts measure are supplied
// here: the width of a text, by estimate, and the width of a report's column.
import { Window } from 'happy-dom';

/** Inside a card of the report, in pixels. */
const COLUMN = 862;
const FONT_SIZE = 12;

/** In ems, on the wide side for the usual sans-serif faces, so that labels rather thin out than touch. */
const GLYPHS: [RegExp, number][] = [
  [/\p{M}/u, 0],
  [/[ijlI.,:;'|! ]/, 0.32],
  [/[frt()-]/, 0.42],
  [/[mwMW%@…]|[\u2e80-\u{10ffff}]/u, 1],
  [/\p{Lu}/u, 0.72],
];

function textWidth(text: string): number {
  const ems = [...text].map((glyph) => GLYPHS.find(([kind]) => kind.test(glyph))?.[1] ?? 0.62);
  return FONT_SIZE * ems.reduce((sum, em) => sum + em, 0);
}

/** Recharts measures a text in a span, and a chart's room in a block whose height it has set. */
function sizeOf(element: HTMLElement): { width: number; height: number } {
  if (element.tagName === 'SPAN')
    return { width: textWidth(element.textContent), height: 1.5 * FONT_SIZE };
  return { width: COLUMN, height: Number.parseFloat(element.style.height) || 0 };
}

const window = new Window();
const measure = (read: (size: ReturnType<typeof sizeOf>) => unknown) =>
  function (this: HTMLElement) {
    return read(sizeOf(this));
  };

Object.defineProperties(window.HTMLElement.prototype, {
  clientWidth: { get: measure(({ width }) => width) },
  clientHeight: { get: measure(({ height }) => height) },
  offsetWidth: { get: measure(({ width }) => width) },
  offsetHeight: { get: measure(({ height }) => height) },
  getBoundingClientRect: {
    value: measure(({ width, height }) => new window.DOMRect(0, 0, width, height)),
  },
});

class ResizeObserver {
  constructor(private readonly tell: (entries: object[]) => void) {}
  observe(target: HTMLElement) {
    queueMicrotask(() => this.tell([{ target, contentRect: sizeOf(target) }]));
  }
  disconnect() {}
}

class OffscreenCanvas {
  getContext = () => ({ measureText: (text: string) => ({ width: textWidth(text) }) });
}

const layout = {
  ResizeObserver,
  OffscreenCanvas,
  getComputedStyle: () => ({ width: 'auto', height: 'auto', fontSize: `${FONT_SIZE}px` }),
};
Object.assign(window, layout);
const { document, navigator, Element, HTMLElement, SVGElement } = window;
const globals = {
  ...{ window, self: window, document, navigator, Element, HTMLElement, SVGElement, ...layout },
  requestAnimationFrame: window.requestAnimationFrame.bind(window),
  cancelAnimationFrame: window.cancelAnimationFrame.bind(window),
};
// Later versions of Node have a `navigator` of their own, which cannot be assigned to.
for (const [name, value] of Object.entries(globals))
  Object.defineProperty(globalThis, name, { value, configurable: true, writable: true });
