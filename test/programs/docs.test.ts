import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { RDD } from '../../engine/jobs/program/typescript/library/rdd.ts';
import { packagePath } from '../../engine/package-path.ts';
import { galleryJobs } from '../../engine/workspace/gallery/index.ts';
import { programRuns } from './runs.ts';

const page = readFileSync(packagePath('docs', 'programs.md'), 'utf8');
const blocks = Array.from(
  page.matchAll(/^```(\w+) ?(.*?)\n(.*?)^```/gms),
  ([, language, name, text]) => ({ language, name, text }),
);
const examples = blocks.flatMap((block, i) =>
  block.language === 'ts' ? { ...block, shown: blocks[i + 1].text } : [],
);

const { run, write, folder } = programRuns();
for (const { language, name, text } of blocks) if (language === 'text') write(name, text);

test.each(examples)('example %# prints what the page shows', async ({ text, name, shown }) => {
  expect(await run(text, { params: { args: [name] } })).toMatchObject({ stdout: shown });
});

test('the page names only methods that there are', () => {
  const rows = page.split('\n').filter((line) => /^\| (?!Making)/.test(line));
  const names = rows.flatMap((row) => row.match(/(?<=`)\w+(?=`)/g) ?? []);
  expect(names.length).toBeGreaterThan(80);
  expect(names.filter((name) => !(name in RDD.prototype))).toEqual([]);
});

test('the examples and the gallery are well typed, and a mistake is not', () => {
  const sources = [
    ...examples.map(({ text }) => text),
    ...galleryJobs().flatMap(({ job }) => (job.kind === 'program' ? job.source : [])),
    "import type { RDD } from 'stagelight';\nexport const wrong = (lines: RDD<string>) => lines.keys();",
  ];
  const files = sources.map((source, i) => (write(`${i}.ts`, source), join(folder, `${i}.ts`)));
  const program = ts.createProgram(files, {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    types: [],
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    paths: { stagelight: [packagePath('engine/jobs/program/typescript/types.ts')] },
  });
  const faults = files.flatMap((file) =>
    program.getSemanticDiagnostics(program.getSourceFile(file)),
  );
  expect(
    faults.map(
      ({ file, messageText }) =>
        `${file.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    ),
  ).toEqual([expect.stringMatching(`${files.at(-1)}: The 'this' context`)]);
});
