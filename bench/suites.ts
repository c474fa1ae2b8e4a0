import { formatDuration, formatRatio } from '../engine/model/figures.ts';
import { packagePath } from '../engine/package-path.ts';
import { caseNamed, SPILLING_CASES, type Case } from './cases.ts';
import type { System } from './contenders.ts';
import { growPrograms, racePrograms, racePython } from './programs.ts';
import { race, tablePaths, type Conditions, type Entrant, type Mode, type Timing } from './race.ts';
import { medianMs, printRaces, printTable, withSpread } from './report.ts';
import { log, logAsJson, raceWorkload, tpch, tpchAsParquet, type Workload } from './workloads.ts';

type Suite = (cases: Case[], conditions: Conditions) => Promise<void>;

const OURS: Entrant = { system: 'Stagelight' };
const SCALED_CASES = [
  'sales-by-city',
  'word-count',
  'group-by-3',
  'group-by-10',
  'join-large',
  'sort',
];

const K_MEANS: Case = { name: 'k-means', job: 'k-means', tables: { input: 'shoppers' }, sql: '' };
const K_MEANS_ORDER = {
  kMeans: {
    features: ['visits_per_year', 'average_basket', 'online_percent', 'items_per_visit'],
    centroids: [
      [5, 20, 10, 2],
      [20, 60, 50, 6],
      [40, 120, 90, 12],
    ],
    iterations: 5,
    // The peers give each row's cluster without its other columns.
    keep_columns: false as const,
  },
};

function against(systems: System[], { peers }: Conditions): Entrant[] {
  return [
    OURS,
    ...systems.filter((system) => peers.includes(system)).map((system) => ({ system })),
  ];
}

async function raceAll(cases: Case[], ...how: [Mode, Entrant[], Conditions]) {
  const races = new Map<string, Timing[]>();
  for (const one of cases) races.set(one.name, await race(one, ...how));
  return races;
}

const fromCsv: Suite = async (cases, conditions) => {
  const entrants = against(['DuckDB', 'Polars', 'Spark'], conditions);
  printRaces('From CSV', await raceAll(cases, 'from CSV', entrants, conditions));
};

const loaded: Suite = async (cases, conditions) => {
  const races = await raceAll(
    cases,
    'loaded',
    against(['DuckDB', 'Polars'], conditions),
    conditions,
  );
  printRaces('Loaded', races);
  // Each case loads its tables anew, so cases that share them are repeats of one load.
  const loads = new Map<string, Timing[]>();
  for (const { name, tables } of cases) {
    const datasets = Object.values(tables).join(' and ');
    const earlier = loads.get(datasets);
    const timings = races.get(name)!;
    loads.set(
      datasets,
      timings.map((t, i) => ({ ...t, timesMs: [...(earlier?.[i]!.timesMs ?? []), t.loadMs!] })),
    );
  }
  printRaces('Loading', loads);
};

/** From files, Polars is left out: a query that its SQL lacks would end the run. */
const workload =
  (
    title: string,
    make: (conditions: Conditions) => Workload | Promise<Workload>,
    mode: Mode,
  ): Suite =>
  async (_, conditions) => {
    const { peers } = conditions;
    const systems: System[] = ['Stagelight'];
    if (peers.includes('DuckDB')) systems.push('DuckDB');
    if (peers.includes('Polars') && mode === 'loaded') systems.push('Polars SQL');
    const races = await raceWorkload(await make(conditions), mode, systems, conditions);
    printRaces(`${title}, ${mode}`, races);
  };

const scaling: Suite = async (cases, conditions) => {
  const single: Entrant = { ...OURS, order: { threads: 1 } };
  const rows = [];
  for (const one of cases.filter(({ name }) => SCALED_CASES.includes(name))) {
    const [many, alone] = await race(one, 'from CSV', [OURS, single], conditions);
    const [tenth] = await race(one, 'from CSV', [OURS], {
      ...conditions,
      rows: conditions.rows / 10,
    });
    const over = (a: Timing, b: Timing) => formatRatio(medianMs(a) / medianMs(b));
    rows.push([
      one.name,
      withSpread(many!),
      withSpread(alone!),
      over(alone!, many!),
      formatDuration(medianMs(tenth!)),
      over(many!, tenth!),
    ]);
  }
  const head = [
    'Case',
    `${conditions.threads} workers`,
    '1 worker',
    'Speed-up',
    'A tenth of the rows',
    'Growth',
  ];
  printTable('Scaling, from CSV', [head, ...rows]);
};

const memory: Suite = async (_, conditions) => {
  const entrants = [
    { ...OURS, label: '`--memory 512MB`', flags: ['--memory', '512MB'] },
    { ...OURS, label: 'No budget' },
  ];
  const races = await raceAll(SPILLING_CASES, 'from CSV', entrants, { ...conditions, repeat: 1 });
  printRaces('Within a memory budget', races);
};

const kMeans: Suite = async (_, conditions) => {
  const entrants = against(['scikit-learn', 'Spark'], conditions).map((e) => ({
    ...e,
    order: K_MEANS_ORDER,
  }));
  const races = new Map([
    ['From CSV', await race(K_MEANS, 'from CSV', entrants, conditions)],
    [
      '150 rows, warm',
      await race(K_MEANS, 'loaded', entrants, { ...conditions, rows: 150, repeat: 9 }),
    ],
  ]);
  printRaces('K-means, five iterations', races);
};

const scripts: Suite = async (_, conditions) => {
  const cases = ['word-count', 'customer-loyalty']
    .map(caseNamed)
    .map((one) => ({ ...one, job: `${one.name}-script` }));
  const job = packagePath('bench', 'edit-distance.js');
  cases.push({ name: 'edit-distance', job, tables: { input: 'sales' }, sql: '' });
  const entrants = [
    { ...OURS, label: '`--trust-scripts`', flags: ['--trust-scripts'] },
    { ...OURS, label: 'Sandbox' },
  ];
  const races = await raceAll(cases, 'from CSV', entrants, {
    ...conditions,
    rows: conditions.rows / 10,
  });
  printRaces('Scripts, on a tenth of the rows', races);
};

/** Only generates the data. */
const data: Suite = async (cases, { rows }) => {
  for (const one of [...cases, ...SPILLING_CASES, K_MEANS]) await tablePaths(one, rows);
};

export const SUITES = {
  data,
  'from-csv': fromCsv,
  loaded,
  'tpch-loaded': workload('TPC-H', tpch, 'loaded'),
  'tpch-from-csv': workload('TPC-H', tpch, 'from CSV'),
  'tpch-from-parquet': workload('TPC-H', tpchAsParquet, 'from Parquet'),
  'log-loaded': workload('Web log', log, 'loaded'),
  'log-from-csv': workload('Web log', log, 'from CSV'),
  'log-from-json': workload('Web log', logAsJson, 'from JSON lines'),
  scaling,
  memory,
  'k-means': kMeans,
  scripts,
  programs: (_, conditions) => racePrograms(conditions),
  'programs-growth': (_, conditions) => growPrograms(conditions),
  python: (_, conditions) => racePython(conditions),
} satisfies Record<string, Suite>;
