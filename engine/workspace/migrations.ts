/**
 * Migration N takes a data folder from format N - 1 to format N, so their count is today's format.
 * Add to the end; one that has been released never changes.
 */
export const MIGRATIONS = [
  `
  CREATE TABLE datasets (
    id TEXT PRIMARY KEY,
    record TEXT NOT NULL,
    findings TEXT NOT NULL,
    saved_reading TEXT
  ) STRICT;

  CREATE TABLE jobs (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    file_name TEXT NOT NULL,
    source TEXT NOT NULL,
    updated_at TEXT NOT NULL
  ) STRICT;

  CREATE TABLE runs (
    id TEXT PRIMARY KEY,
    status TEXT NOT NULL,
    entry TEXT NOT NULL,
    detail TEXT NOT NULL
  ) STRICT;
  CREATE INDEX runs_by_status ON runs (status);

  CREATE TABLE comparisons (
    id TEXT PRIMARY KEY,
    status TEXT NOT NULL,
    entry TEXT NOT NULL,
    detail TEXT NOT NULL
  ) STRICT;
  CREATE INDEX comparisons_by_status ON comparisons (status);
  `,
  `
  ALTER TABLE jobs ADD COLUMN setup TEXT;

  -- Filled in as the folder opens, since SQLite cannot fold accents.
  ALTER TABLE runs ADD COLUMN search_text TEXT;
  ALTER TABLE comparisons ADD COLUMN search_text TEXT;

  -- Each worker that was lost was replaced by another.
  UPDATE runs
  SET entry = json_set(
    entry, '$.workersLost', json_array_length(detail, '$.executors') - (entry ->> 'workers'))
  WHERE json_array_length(detail, '$.executors') > (entry ->> 'workers');

  CREATE TABLE ended_sessions (expiry INTEGER PRIMARY KEY) STRICT;
  `,
  `
  CREATE TABLE notebooks (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    source TEXT NOT NULL,
    updated_at TEXT NOT NULL,
    inputs TEXT NOT NULL,
    cells TEXT NOT NULL
  ) STRICT;

  CREATE TABLE cell_outputs (
    notebook TEXT NOT NULL,
    cell TEXT NOT NULL,
    output TEXT NOT NULL,
    PRIMARY KEY (notebook, cell)
  ) STRICT;

  CREATE INDEX runs_by_notebook ON runs (entry ->> 'notebook');
  CREATE INDEX comparisons_by_notebook ON comparisons (entry ->> 'notebook');
  `,
];

export const FORMAT_VERSION = MIGRATIONS.length;
