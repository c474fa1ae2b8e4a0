import iconv from 'iconv-lite';
import { afterAll, expect, test } from 'vitest';
import { read, removeFolder } from './read.ts';

afterAll(removeFolder);

const tableOf = (names) => `id,name\n${names.map((name, i) => `${i},${name}\n`).join('')}`;
const namesIn = ({ rows }) => rows.map((row) => row[1]);

test.each([
  ['windows-1252', ['Zoë', 'Søren', 'José', 'Müller', 'São João']],
  ['windows-1252', ['„Spaß“', '5 €', 'œuvre – l’été', 'Widget™', '20 m²', '¿Qué?']],
  ['windows-1252', ['Þórður', 'Ísafjörður']],
  ['windows-1252', ['CAFÉ']],
  ['windows-1250', ['Łódź', 'Wałęsa', 'Gdańsk']],
  ['windows-1250', ['Dvořák', 'Plzeň', 'České Budějovice']],
  ['iso-8859-2', ['Śląsk', 'Częstochowa', 'Świętokrzyskie']],
  ['windows-1254', ['Yıldız', 'Eskişehir', 'Muğla']],
  ['windows-1257', ['Panevėžys', 'Šiaulių', 'Biržų', 'Elektrėnų']],
  ['macintosh', ['Müller', 'Genève', 'Köln']],
  ['cp850', ['Müller', 'Genève', 'Köln']],
  ['windows-1251', ['Москва']],
  ['windows-1251', ['Київ', 'Львів', 'ООО «Ромашка»']],
  ['koi8-r', ['Москва', 'Новосибирск']],
  ['windows-1253', ['Αθήνα', 'Θεσσαλονίκη']],
  ['windows-1255', ['ירושלים', 'תל אביב', 'חיפה', 'באר שבע', 'נתניה']],
  ['windows-1256', ['القاهرة', 'الرياض', 'بيروت']],
  ['shift_jis', ['東京都', '表示ポイント']],
  ['euc-jp', ['さいたま市', 'ポイント']],
  ['gb18030', ['北京市', '上海', '中华人民共和国']],
  ['big5', ['台北市', '高雄市', '許功蓋']],
  ['euc-kr', ['서울특별시', '부산']],
])('%s is recognised from %j, with a notice', async (encoding, names) => {
  const table = await read(iconv.encode(tableOf(names), encoding));
  expect(namesIn(table)).toEqual(names);
  expect(table.codes).toEqual(['encoding-assumed']);
});

test.each([
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16be', true],
  ['utf-16le', false],
  ['utf-16be', false],
  ['utf-32le', true],
])('%s (mark: %s) needs no notice', async (encoding, addBOM) => {
  const names = ['Łódź', '上海', '😀'];
  const table = await read(iconv.encode(tableOf(names), encoding, { addBOM }));
  expect([table.names, namesIn(table), table.codes]).toEqual([['id', 'name'], names, []]);
});

const plain = Array(20_000).fill('plain');

test.each([
  ['windows-1252', 'café'],
  ['windows-1251', 'Москва'],
  ['shift_jis', '東京タワー'],
])('%s is found though its first telling byte is at the very end', async (encoding, last) => {
  const table = await read(iconv.encode(tableOf([...plain, last]).trimEnd(), encoding), {}, 30_000);
  expect(table.rows.at(-1)).toEqual([20_000, last]);
});

test('one Windows byte does not garble the rest of a UTF-8 file', async () => {
  const bytes = Buffer.concat([
    Buffer.from(tableOf(['Łódź', ...plain])),
    Buffer.from('7,café\n', 'latin1'),
  ]);
  const table = await read(bytes, {}, 30_000);
  expect([table.rows[0][1], table.rows.at(-1)[1], table.codes]).toEqual([
    'Łódź',
    'café',
    ['encoding-mixed'],
  ]);
});

test('a given encoding wins, and an unknown one is refused', async () => {
  const bytes = iconv.encode(tableOf(['Dvořák']), 'windows-1250');
  expect(namesIn(await read(bytes, { encoding: 'cp1252' }))).toEqual(['Dvoøák']);
  await expect(read(bytes, { encoding: 'klingon' })).rejects.toThrow('no encoding "klingon"');
});
