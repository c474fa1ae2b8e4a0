import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Catalogue } from './catalogue.ts';
import { DataFolder } from './data-folder.ts';

function newFolder() {
  const folder = new DataFolder(mkdtempSync(join(tmpdir(), 'stagelight-catalogue-')));
  onTestFinished(() => rmSync(folder.root, { recursive: true }));
  return folder;
}

const insert = (catalogue, id) =>
  catalogue.run("INSERT INTO datasets (id, record, findings) VALUES (?, '{}', '{}')", id);

test('closing frees the folder at once, and leaves one file', async () => {
  const folder = newFolder();
  const first = await Catalogue.open(folder);
  insert(first, 'a');
  await expect(Catalogue.open(folder)).rejects.toThrow('already using');
  first.close();
  expect(readdirSync(folder.root)).toEqual(['catalogue.sqlite']);

  const second = await Catalogue.open(folder);
  expect([...second.ids('datasets')]).toEqual(['a']);
  second.close();
});

test('a failed transaction writes nothing, and a failed part leaves the rest', async () => {
  const catalogue = await Catalogue.open(newFolder());
  const twice = (id) => () =>
    catalogue.atomically(() => [id, id].forEach((one) => insert(catalogue, one)));
  expect(twice('a')).toThrow('UNIQUE');
  catalogue.atomically(() => {
    insert(catalogue, 'b');
    expect(twice('c')).toThrow('UNIQUE');
  });
  expect([...catalogue.ids('datasets')]).toEqual(['b']);
  catalogue.close();
});

test('a file that is no database is named', async () => {
  const folder = newFolder();
  writeFileSync(folder.catalogue, 'not a database, but long enough to have a header');
  await expect(Catalogue.open(folder)).rejects.toThrow(/catalogue.sqlite cannot be opened/);
});
