// Bundles the pages' report, with its styles and a document to draw in, for `stagelight notebook`.
import tailwind from '@tailwindcss/postcss';
import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import postcss from 'postcss';
import { BUNDLE } from './build-engine.js';
import { digest, ROOT, unlessDone } from './steps.js';

const STYLES = 'app/globals.css';
const INPUTS = [
  'package-lock.json',
  'scripts/build-report.js',
  STYLES,
  'components',
  'engine/model',
];

export function buildReport() {
  return unlessDone('dist/.report-built', digest(INPUTS), async () => {
    const from = join(ROOT, STYLES);
    const compiler = postcss([tailwind({ base: ROOT, optimize: { minify: true } })]);
    const { css } = await compiler.process(readFileSync(from, 'utf8'), { from });
    const withoutComments = css.replace(/\/\*[^]*?\*\//g, '');
    await build({
      ...BUNDLE,
      entryPoints: { report: 'components/report/headless/index.tsx' },
      splitting: false,
      external: [],
      plugins: [],
      minify: true,
      // The pages' libraries are taken as a browser's bundler takes them.
      mainFields: ['module', 'main'],
      define: {
        'process.env.NODE_ENV': '"production"',
        PAGE_STYLES: JSON.stringify(withoutComments),
      },
    });
  });
}
