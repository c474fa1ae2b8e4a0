// Whole programs, each in a process of its own beside the same on PySpark. They must print the same.
import { dirname, join } from 'node:path';
import { formatDuration, formatRatio } from '../engine/model/figures.ts';
import { formatSize } from '../engine/model/size.ts';
import { packagePath } from '../engine/package-path.ts';
import { execute, node, PYTHON, timedEnvironment } from './contenders.ts';
import { datasetPath, type DatasetName } from './datasets.ts';
import type { Account } from './order.ts';
import { readIntoCache, type Conditions, type Timing } from './race.ts';
import { medianMs, printRaces, printTable } from './report.ts';

interface Program {
  title: string;
  /** In bench/programs, and the gallery's twin of it. */
  python: string;
  gallery?: string;
  dataset: DatasetName;
  /** Its rows for each that the benchmark is asked for. */
  share: number;
}

interface Entrant {
  label: string;
  command: string[];
}

const RDD_PROGRAMS: Program[] = [
  {
    title: 'Word count',
    python: 'word_count',
    gallery: 'word-count-program',
    dataset: 'text',
    share: 0.2,
  },
  { title: 'PageRank', python: 'pagerank', gallery: 'pagerank', dataset: 'links', share: 0.1 },
  {
    title: 'K-means',
    python: 'k_means',
    gallery: 'k-means-program',
    dataset: 'shoppers',
    share: 0.1,
  },
];
const FRAMES: Program = { title: 'DataFrames', python: 'sales_frames', dataset: 'sales', share: 1 };
/** What a course hands out. */
const COURSE_ROWS = 5000;
const SPARK = 'PySpark';

const fileOf = ({ python }: Program) => packagePath('bench', 'programs', `${python}.py`);

function submit(
  label: string,
  program: string,
  { threads }: Conditions,
  ...flags: string[]
): Entrant {
  const command = [packagePath('bin', 'stagelight.js'), 'submit', '--workers', `${threads}`];
  return { label, command: node(...command, ...flags, program) };
}

function sparkSubmit(program: Program, { threads, peers }: Conditions): Entrant[] {
  const command = [join(dirname(PYTHON), 'spark-submit'), '--master', `local[${threads}]`];
  const quiet = ['--conf', 'spark.ui.enabled=false', '--conf', 'spark.sql.session.timeZone=UTC'];
  return peers.includes('Spark')
    ? [{ label: SPARK, command: [...command, ...quiet, fileOf(program)] }]
    : [];
}

async function race(program: Program, rows: number, entrants: Entrant[], repeat: number) {
  console.error(`${program.title}, ${rows} rows…`);
  const path = await datasetPath(program.dataset, Math.round(rows));
  await readIntoCache(path);
  const timings = entrants.map(({ label }): Timing => ({ label, timesMs: [], peakBytes: 0 }));
  let wanted: string | undefined;
  for (let round = 0; round < repeat; round++) {
    entrants.forEach(({ label, command }, i) => {
      if (label === SPARK && round > 0) return;
      const began = performance.now();
      const lines = execute([...command, path], timedEnvironment())
        .trimEnd()
        .split('\n');
      timings[i]!.timesMs.push(performance.now() - began);
      if (label !== SPARK) timings[i]!.peakBytes = (JSON.parse(lines.pop()!) as Account).peakBytes!;
      const printed = lines.join('\n').trimEnd();
      if (printed !== (wanted ??= printed))
        throw new Error(`${label} printed\n${printed}\nand not\n${wanted}`);
    });
  }
  return timings;
}

export async function racePrograms(conditions: Conditions): Promise<void> {
  const races = new Map<string, Timing[]>();
  for (const program of RDD_PROGRAMS) {
    const entrants = [
      submit('`--trust-scripts`', program.gallery!, conditions, '--trust-scripts'),
      submit('Sandbox', program.gallery!, conditions),
      ...sparkSubmit(program, conditions),
    ];
    const { rows, repeat } = conditions;
    races.set(program.title, await race(program, rows * program.share, entrants, repeat));
  }
  printRaces('Programs in TypeScript', races);
}

export async function growPrograms(conditions: Conditions): Promise<void> {
  const body = [];
  for (const program of RDD_PROGRAMS) {
    const entrant = submit(
      '',
      program.gallery!,
      conditions,
      '--trust-scripts',
      '--memory',
      '512MB',
    );
    const rows = conditions.rows * program.share;
    const [small] = await race(program, rows, [entrant], 1);
    const [large] = await race(program, 10 * rows, [entrant], 1);
    const times = [small!, large!].map(medianMs);
    const growth = formatRatio(times[1]! / times[0]!);
    body.push([
      program.title,
      ...times.map((ms) => formatDuration(ms)),
      growth,
      formatSize(large!.peakBytes),
    ]);
  }
  const head = ['Program', 'As above', 'Ten times the input', 'Growth', 'Peak memory'];
  printTable('Trusted programs under `--memory 512MB`', [head, ...body]);
}

export async function racePython(conditions: Conditions): Promise<void> {
  const races = new Map<string, Timing[]>();
  for (const isSmall of [true, false]) {
    for (const program of [...RDD_PROGRAMS, FRAMES]) {
      const entrants = [
        submit('Stagelight', fileOf(program), conditions),
        ...sparkSubmit(program, conditions),
      ];
      const rows = isSmall ? COURSE_ROWS : conditions.rows * program.share;
      const title = `${program.title}${isSmall ? ', small' : ''}`;
      races.set(title, await race(program, rows, entrants, conditions.repeat));
    }
  }
  printRaces('Programs in Python', races);
}
