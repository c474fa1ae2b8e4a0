/** The pages under docs/ that the manual lists, by their file's name. It shows any other that is linked. */
export const MANUAL_PAGES: Record<string, string> = {
  workbench: 'The workbench',
  notebooks: 'Notebooks',
  jobs: 'Jobs and SQL',
  functions: 'Functions',
  scripts: 'Scripts',
  'reading-files': 'Reading files',
  comparing: 'Comparing',
  spark: 'Spark',
  hadoop: 'Hadoop',
  team: 'Running it for a team',
  'command-line': 'Command line',
  api: 'API',
};
