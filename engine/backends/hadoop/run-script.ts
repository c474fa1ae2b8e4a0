/** In single quotes, where the shell takes nothing for syntax. */
const shellWord = (text: string) => `'${text.replace(/\p{Cc}/gu, ' ').replaceAll("'", `'\\''`)}'`;

/** The bundle's `run.sh`, for the programs with the given roles. */
export function runScript(jobName: string, roles: readonly string[]): string {
  return `#!/bin/sh
# Runs this job with Hadoop Streaming. Every machine that runs tasks needs Node 18 or later.
#
#   sh run.sh [REDUCERS [FOLDER [HADOOP OPTION...]]]
#
# FOLDER is a new folder on Hadoop's file system. The input is copied to FOLDER/input, unless INPUT
# names a path that is there already, and the result goes to FOLDER/output.
set -eu
cd "$(dirname "$0")"

reducers=\${1:-1}
folder=\${2:-stagelight-$(date +%Y%m%d-%H%M%S)}
shift $(($# < 2 ? $# : 2))
case $reducers in
  0* | *[!0-9]*) echo "REDUCERS is a whole number from 1 up, not $reducers." >&2; exit 2 ;;
esac

hadoop=\${HADOOP_HOME:+$HADOOP_HOME/bin/}hadoop
jar=\${HADOOP_STREAMING_JAR:-}
if [ -z "$jar" ]; then
  for jar in "\${HADOOP_HOME:-}"/share/hadoop/tools/lib/hadoop-streaming-*.jar; do break; done
fi
if [ ! -f "$jar" ]; then
  echo "Hadoop Streaming was not found. Set HADOOP_HOME, or HADOOP_STREAMING_JAR to its jar." >&2
  exit 1
fi

if [ -z "\${INPUT:-}" ]; then
  if "$hadoop" fs -test -e "$folder"; then
    echo "$folder already exists. Name a new folder." >&2
    exit 1
  fi
  "$hadoop" fs -mkdir -p "$folder"
  "$hadoop" fs -put input "$folder/input"
fi

"$hadoop" jar "$jar" \\
  -D mapreduce.job.name=${shellWord(jobName)} \\
  -D mapreduce.job.reduces="$reducers" \\
  "$@" \\
  -files ${roles.map((role) => `${role}.js`).join(',')} \\
${roles.map((role) => `  -${role} "\${NODE:-node} ${role}.js" \\`).join('\n')}
  -input "\${INPUT:-$folder/input}" \\
  -output "$folder/output"

echo "Read the result with: hadoop fs -cat '$folder/output/part-*'" >&2
`;
}
