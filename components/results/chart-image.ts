import { saveBlob } from '@/components/ui/save-blob.ts';

export interface LegendEntry {
  label: string;
  /** A CSS colour, which may be a token. */
  color: string;
}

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
  const copy = chart.cloneNode(true) as Element;
  const originals = chart.querySelectorAll('*');
  copy.querySelectorAll('*').forEach((node, index) => {
    const style = getComputedStyle(originals[index]!);
    node.removeAttribute('class');
    node.removeAttribute('style');
    for (const name of PAINT) node.setAttribute(name, style.getPropertyValue(name));
  });
  copy.removeAttribute('style');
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

function standaloneSvg(container: HTMLElement, legend: LegendEntry[]): Blob {
  const area = (svg: SVGSVGElement) => svg.clientWidth * svg.clientHeight;
  const [chart] = [...container.querySelectorAll('svg')].sort((a, b) => area(b) - area(a));
  if (!chart) throw new Error('There is no chart to download yet.');
  const key = drawLegend(legend, chart.clientWidth, container);
  const width = chart.clientWidth + 2 * MARGIN;
  const height = chart.clientHeight + key.height + 2 * MARGIN;
  const picture = element('svg', {
    width,
    height,
    viewBox: `${-MARGIN} ${-MARGIN} ${width} ${height}`,
    'font-family': 'Inter, system-ui, Helvetica, Arial, sans-serif',
  });
  const fill = resolveColor('var(--color-surface)', container);
  const plot = paintedCopy(chart);
  plot.setAttribute('y', String(key.height));
  picture.append(element('rect', { x: -MARGIN, y: -MARGIN, width, height, fill }), key.group, plot);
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

/** Saves the largest SVG in `container` as a picture, in the colours of the current theme. */
export async function downloadChart(
  container: HTMLElement,
  name: string,
  format: 'svg' | 'png',
  legend: LegendEntry[] = [],
) {
  const svg = standaloneSvg(container, legend);
  saveBlob(format === 'svg' ? svg : await toPng(svg), `${name}.${format}`);
}
