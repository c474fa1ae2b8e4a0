import { inLightTheme } from '@/components/ui/in-light-theme.ts';
import { saveBlob } from '@/components/ui/save-blob.ts';

export interface LegendEntry {
  label: string;
  /** A CSS colour, which may be a token. */
  color: string;
}

export interface Captions {
  title: string;
  subtitle: string;
  legend: LegendEntry[];
  notes: string;
}

/** Fonts that a picture can count on wherever it is opened, and that are all equally wide. */
const FONTS = 'Helvetica, Arial, "Liberation Sans", sans-serif';
const SVG = 'http://www.w3.org/2000/svg';
const MARGIN = 16;
const LEGEND_ROW = 20;
const PNG_SCALE = 2;
const PAINT = ['fill', 'fill-opacity', 'stroke', 'stroke-width', 'stroke-opacity', 'font-size'];

function element(name: string, attributes: Record<string, string | number>, text?: string) {
  const created = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) created.setAttribute(key, String(value));
  if (text) created.textContent = text;
  return created;
}

/** A copy that needs no style sheet: every token and class is resolved to what is on screen. */
function paintedCopy(chart: SVGSVGElement): Element {
  const copy = element('g', {});
  copy.append(...(chart.cloneNode(true) as Element).children);
  const originals = chart.querySelectorAll('*');
  copy.querySelectorAll('*').forEach((node, index) => {
    const style = getComputedStyle(originals[index]!);
    node.removeAttribute('class');
    node.removeAttribute('style');
    for (const name of PAINT) node.setAttribute(name, style.getPropertyValue(name));
  });
  // A picture has room for the labels that the page cut short.
  for (const label of copy.querySelectorAll('[data-whole]'))
    label.textContent = label.getAttribute('data-whole');
  return copy;
}

function resolveColor(color: string, within: HTMLElement): string {
  const probe = within.appendChild(document.createElement('span'));
  probe.style.color = color;
  const resolved = getComputedStyle(probe).color;
  probe.remove();
  return resolved;
}

function drawLegend(legend: LegendEntry[], width: number, container: HTMLElement) {
  const group = element('g', { 'font-size': 12 });
  const ink = resolveColor('var(--color-ink)', container);
  let [x, y] = [0, 0];
  for (const { label, color } of legend) {
    const entryWidth = 30 + label.length * 7;
    if (x > 0 && x + entryWidth > width) [x, y] = [0, y + LEGEND_ROW];
    const fill = resolveColor(color, container);
    group.append(
      element('rect', { x, y: y + 5, width: 10, height: 10, rx: 2, fill }),
      element('text', { x: x + 15, y: y + 14, fill: ink }, label),
    );
    x += entryWidth;
  }
  return { group, height: legend.length > 0 ? y + LEGEND_ROW + 4 : 0 };
}

/** Text in as many lines as `width` calls for. */
function drawText(text: string, size: number, width: number, paint: Record<string, string>) {
  const group = element('g', { 'font-size': size, ...paint });
  const letters = Math.floor(width / (0.55 * size));
  const lines = text.match(new RegExp(`\\S.{0,${letters}}(?=\\s|$)|\\S+`, 'gu')) ?? [];
  lines.forEach((line, i) => group.append(element('text', { y: (1.4 * i + 1) * size }, line)));
  return { group, height: 1.4 * size * lines.length + 4 };
}

function standaloneSvg(container: HTMLElement, { title, subtitle, legend, notes }: Captions): Blob {
  const area = (svg: SVGSVGElement) => svg.clientWidth * svg.clientHeight;
  const [chart] = [...container.querySelectorAll('svg')].sort((a, b) => area(b) - area(a));
  if (!chart) throw new Error('There is no chart to download yet.');
  const colorOf = (token: string) => resolveColor(`var(--color-${token})`, container);

  // It is laid out on the page, so that it can be made as large as what it holds.
  const picture = container.appendChild(element('svg', { 'font-family': FONTS })) as SVGSVGElement;
  const plot = picture.appendChild(paintedCopy(chart)) as SVGGElement;
  const { x: left, width: room } = plot.getBBox();
  const parts = [
    drawText(title, 16, room, { fill: colorOf('ink'), 'font-weight': 'bold' }),
    drawText(subtitle, 12, room, { fill: colorOf('muted') }),
    drawLegend(legend, room, container),
    { group: plot, height: chart.clientHeight + 8 },
    drawText(notes, 12, room, { fill: colorOf('muted') }),
  ];
  let top = 0;
  for (const { group, height } of parts) {
    group.setAttribute('transform', `translate(${group === plot ? -left : 0} ${top})`);
    picture.append(group);
    top += height;
  }
  const [width, height] = [
    Math.ceil(picture.getBBox().width) + 2 * MARGIN,
    Math.ceil(top) + 2 * MARGIN,
  ];
  picture.remove();
  const frame = { width, height, viewBox: `${-MARGIN} ${-MARGIN} ${width} ${height}` };
  for (const [name, value] of Object.entries(frame)) picture.setAttribute(name, String(value));
  picture.prepend(
    element('rect', { x: -MARGIN, y: -MARGIN, width, height, fill: colorOf('surface') }),
  );
  // XML has no way to spell most control characters.
  const text = new XMLSerializer()
    .serializeToString(picture)
    .replace(/[^\P{Cc}\t\n\r]/gu, '\ufffd');
  return new Blob([text], { type: 'image/svg+xml' });
}

async function toPng(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(await svg.text())}`;
  await image.decode();
  const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE);
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}

/** Saves the largest SVG in `container` as a picture, in light colours, as paper and slides have them. */
export async function downloadChart(
  container: HTMLElement,
  name: string,
  format: 'svg' | 'png',
  captions: Captions,
) {
  const svg = inLightTheme(() => standaloneSvg(container, captions));
  saveBlob(format === 'svg' ? svg : await toPng(svg), `${name}.${format}`);
}
