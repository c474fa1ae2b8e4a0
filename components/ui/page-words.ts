// The engine words its advice for the command line. A page speaks of its own controls.

const READ_SETTINGS: Record<string, string> = {
  format: 'Read as',
  quote: 'Quote',
  dates: 'Date order',
  decimal: 'Decimal mark',
  'bad-rows': 'Broken rows',
};

const VALUES: Record<string, string> = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

const ON_DATASET = 'on the dataset’s page';

function setting(key: string, value: string): string {
  return `“${READ_SETTINGS[key] ?? key}” set to ${VALUES[value] ?? value}`;
}

const REWORDINGS: [RegExp, (...parts: string[]) => string][] = [
  [/with --column \S+=HEADER/g, () => 'under Roles'],
  [/(?<=or )set it with --param \S+=VALUE/g, () => 'give it a value under Parameters'],
  [/(?<=or )give it a file as \S+=FILE/g, () => 'choose a dataset for it under Tables'],
  [/ \(with --read [^)]*\)/g, () => ''],
  [/with --read "type\..*?=\w+"/g, () => ON_DATASET],
  [/--read type\.HEADER=\w+ (\w+)/g, (_, verb) => `choosing a column’s type ${ON_DATASET} ${verb}`],
  [/\bset format=lines/g, () => 'set “Read as” to lines of text'],
  [/\bset quote=none/g, () => 'set “Quote” to none'],
  [/(?<=\bTo [^.]*, )set \S[^=\n]*=.*(?=\.$)/gm, () => 'change how the dataset is read'],
  [/(?<=\bwith )(quote|bad-rows)=(\w+)/g, (_, key, value) => setting(key, value)],
  [/\bthe setting ([\w-]+)=(\w+)/g, (_, key, value) => setting(key, value)],
  [
    /Run `stagelight spark start`.*existing one/g,
    () => 'Whoever runs this server can start or connect one, as the manual describes',
  ],
  [/, or run `stagelight spark start`/g, () => ', and that the cluster is running'],
  [/needs --trust-scripts/g, () => 'needs a server that trusts scripts'],
  [/(?<=operator can allow one) with --spark-root/g, () => ''],
  [/give --webhdfs \S+(?=\.)/g, () => 'set it up'],
  [
    /Give the driver's web address with --spark-ui.*(?=\.)/g,
    () => 'Whoever runs this server can give it the driver’s web address',
  ],
];

export function inPageWords(message: string): string {
  return REWORDINGS.reduce(
    (text, [pattern, reword]) => text.replace(pattern, reword),
    message,
  ).replace(/(?<=\. )choosing/g, 'Choosing');
}
