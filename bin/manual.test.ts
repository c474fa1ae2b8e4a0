import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../engine/index.ts';

const page = readFileSync(packagePath('docs', 'command-line.md'), 'utf8');
const block = (language) => new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``).exec(page)[1];

const cwd = mkdtempSync(join(tmpdir(), 'stagelight-manual-'));
afterAll(() => rmSync(cwd, { recursive: true }));
writeFileSync(join(cwd, 'sales.csv'), block('csv'));
const node = (...args) =>
  execFileSync(process.execPath, args, { cwd, encoding: 'utf8' }).replaceAll('\r', '');
const stagelight = (...args) => node(packagePath('bin', 'stagelight.js'), ...args);

test.each(block('console').split('$ stagelight ').slice(1))('stagelight %s', (example) => {
  const [command, ...output] = example.split('\n');
  const words = command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
  expect(stagelight(...words)).toBe(output.join('\n'));
});

test('every flag of run is on the page', () => {
  const flags = stagelight('run', '--help').match(/(?<=^ {2})--[\w-]+/gm);
  expect(flags.filter((flag) => !page.includes(flag))).toEqual([]);
});
