import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { SERIES_COLORS } from './palette.ts';

const css = readFileSync(new URL('../../app/globals.css', import.meta.url), 'utf8');

function luminance(token, theme) {
  const hexes = new RegExp(`--color-${token}: (.*);`).exec(css)[1].match(/#\w{6}/g);
  const hex = theme === 'dark' ? hexes.at(-1) : hexes[0];
  const [r, g, b] = hex.match(/\w\w/g).map((pair) => {
    const channel = parseInt(pair, 16) / 255;
    return channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

describe.each(['light', 'dark'])('the %s theme', (theme) => {
  function expectContrast(least, colors, backgrounds) {
    for (const color of colors) {
      for (const background of backgrounds) {
        const [low, high] = [color, background]
          .map((it) => luminance(it, theme))
          .sort((a, b) => a - b);
        expect((high + 0.05) / (low + 0.05), `${color} on ${background}`).toBeGreaterThan(least);
      }
    }
  }

  it('keeps text legible on every background', () => {
    const tones = ['accent', 'success', 'warning', 'danger'];
    const backgrounds = [
      'canvas',
      'surface',
      'raised',
      'sunken',
      ...tones.map((it) => `${it}-soft`),
    ];
    expectContrast(4.5, ['ink', 'muted', ...tones], backgrounds);
    expectContrast(4.5, ['on-accent'], ['accent-solid', 'accent-hover']);
  });

  it('sets every series off from a card', () => {
    const series = Array.from({ length: SERIES_COLORS }, (_, i) => `series-${i + 1}`);
    expectContrast(3, series, ['surface']);
  });
});
