// Picks the code page under which some text is least surprising. A statistical detector needs
// sentences, and a table may hold only a name or two, so its opinion is added to a score per letter.
import type * as Chardet from 'chardet';
import { iconv, loadPackage } from '../code-pages.ts';

// Costs are roughly the negative logarithm of how likely a character is.
const COMMON = 2.6;
const RARE = 4.6;
const IMPLAUSIBLE = 12;

const WESTERN = [
  'éèàêçâîôûùëïœ',
  'äöüßé',
  'áéíóúñüºª',
  'ãõáéíóúâêôçà',
  'àèéìòù',
  'åäöæøé',
  'šžäöõü',
];
const CENTRAL = ['ąćęłńóśźż', 'áčďéěíňóřšťúůýžľôä', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž'];

/** For code pages of Latin letters: what rarity costs, and each language's accented letters. */
const LATIN: Record<string, [prior: number, alphabets: string[]]> = {
  'windows-1252': [0, [...WESTERN, 'áðéíóúýþæö']],
  'windows-1250': [3, CENTRAL],
  'iso-8859-2': [5, CENTRAL],
  'windows-1254': [3, ['çğıi̇öşü']],
  'windows-1257': [6, ['ąčęėįšųūž', 'āčēģīķļņšūž']],
  macintosh: [5, WESTERN],
  cp850: [5, WESTERN],
};
/** Turkish read as Western looks Icelandic, and is far more often met. */
const ICELANDIC = /[ðþý]/;

const RUSSIAN = 'оеаинтсрвлкмдпу';
/** For other alphabets: what rarity costs, the script, and its commonest letters. */
const ALPHABETS: Record<string, [prior: number, script: RegExp, common: string]> = {
  'windows-1251': [2, /\p{sc=Cyrillic}/u, RUSSIAN],
  'koi8-r': [5, /\p{sc=Cyrillic}/u, RUSSIAN],
  cp866: [5, /\p{sc=Cyrillic}/u, RUSSIAN],
  'windows-1253': [4, /\p{sc=Greek}/u, 'αοιετσνηρπκμλςυάέίόή'],
  'windows-1255': [5, /\p{sc=Hebrew}/u, 'יוהלארתבמשנםדע'],
  'windows-1256': [4, /\p{sc=Arabic}/u, 'اليمونرتبةعدسه'],
};

/** For two-byte code pages: the cost of a character by its first byte, and of any other pair. */
const PAIRS: Record<string, [pair: RegExp, costs: [first: RegExp, cost: number][]]> = {
  shift_jis: [
    /[\x81-\x9f\xe0-\xfc][\x40-\xfc]/g,
    [
      [/^[\x81-\x83]/, 6],
      [/^[\x88-\x98]/, 8.5],
    ],
  ],
  'euc-jp': [
    /[\x8e\xa1-\xfe][\xa1-\xfe]/g,
    [
      [/^[\xa1\xa4\xa5]/, 6],
      [/^[\xb0-\xcf]/, 8.8],
    ],
  ],
  gb18030: [/[\x81-\xfe][\x40-\xfe]/g, [[/^[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/, 8.2]]],
  big5: [/[\xa1-\xf9][\x40-\x7e\xa1-\xfe]/g, [[/^[\xa1\xa4-\xc6]/, 8.6]]],
  'euc-kr': [/[\xa1-\xfe][\xa1-\xfe]/g, [[/^[\xb0-\xc8]/, 7.8]]],
};
const PAIRS_PRIOR = 4;
const ODD_PAIR = 15;

const CHARDET_NAMES: Record<string, string> = {
  'iso-8859-1': 'windows-1252',
  'iso-8859-7': 'windows-1253',
  'iso-8859-8': 'windows-1255',
  'iso-8859-9': 'windows-1254',
};

const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;
const sum = (costs: number[]) => costs.reduce((total, cost) => total + cost, 0);
const foreignLetters = (word: string) =>
  [...word.toLowerCase()].filter((letter) => letter > '\x7f');

/** The cost of all but letters: signs are usual beside words, and not inside them. */
function signsCost(text: string): number {
  const signs = count(text, /[^\p{L}\p{ASCII}]/gu);
  const usual = count(text, /[€£§°±²³½×·©®™–—‘’“”„«»…•\xa0№]|¿(?=\p{Lu})/gu);
  const inWords = count(text, /\p{L}[^\p{L}\p{ASCII}’–—\xa0](?=\p{L})|[£¥]\p{L}{2}|\p{L}{3}[³±]/gu);
  const piledUp = count(text, /[^\p{L}\p{ASCII}\xa0][^\p{L}\p{ASCII}\xa0]|\P{ASCII}[@[\\^`{}~]/gu);
  const caseBreaks = count(
    text,
    /\p{Ll}(?=[^\P{Lu}A-Z])|\p{Lu}[^\P{Lu}A-Z]\p{Ll}|[^\P{Ll}a-zµß](?=\p{Lu})/gu,
  );
  return usual * COMMON + (signs - usual + inWords + caseBreaks) * IMPLAUSIBLE + piledUp * RARE;
}

function wordsCost(text: string, costOf: (word: string) => number): number {
  const words = (text.match(/\p{L}+/gu) ?? []).filter((word) => /\P{ASCII}/u.test(word));
  return signsCost(text) + sum(words.map(costOf));
}

function latinCost(text: string, alphabets: string[]): number {
  return wordsCost(text, (word) => {
    const letters = foreignLetters(word);
    const cost = (alphabet: string) =>
      sum(
        letters.map((letter) =>
          !`${alphabet}µ`.includes(letter)
            ? IMPLAUSIBLE / 1.5
            : ICELANDIC.test(letter)
              ? RARE
              : COMMON,
        ),
      );
    const runs = count(word, /\P{ASCII}(?=\P{ASCII}{2})|^\P{ASCII}{2}$/gu);
    return Math.min(...alphabets.map(cost)) + runs * RARE;
  });
}

function alphabetCost(text: string, script: RegExp, common: string): number {
  return wordsCost(text, (word) => {
    const cost = (letter: string) =>
      common.includes(letter) ? COMMON : script.test(letter) ? RARE : IMPLAUSIBLE;
    const capitals = count(word.slice(1), /\p{Lu}/gu);
    return (
      sum(foreignLetters(word).map(cost)) + capitals / 2 + (/[a-z]/i.test(word) ? IMPLAUSIBLE : 0)
    );
  });
}

function pairsCost(bytes: string, pair: RegExp, costs: [RegExp, number][]): number {
  const cost = (found: string) => costs.find(([first]) => first.test(found))?.[1] ?? ODD_PAIR;
  const unpaired = count(bytes.replace(pair, ''), /[\x80-\xff]/g);
  const inWords = count(bytes.replace(pair, '\x80'), /[a-z]\x80|\x80[a-z]/g);
  return (
    PAIRS_PRIOR + sum((bytes.match(pair) ?? []).map(cost)) + unpaired * ODD_PAIR + inWords * RARE
  );
}

/** The code page that text which is not UTF-8 is most likely in. */
export function likeliestCodePage(sample: Buffer): string {
  const bytes = sample.toString('latin1');
  const decoded = (name: string) => iconv().decode(sample, name);
  const western = latinCost(decoded('windows-1252'), WESTERN);
  if (western <= count(bytes, /[\x80-\xff]/g) * COMMON + 0.01) return 'windows-1252';

  const costs = new Map<string, number>();
  for (const [name, [prior, alphabets]] of Object.entries(LATIN)) {
    costs.set(name, prior + latinCost(decoded(name), alphabets));
  }
  for (const [name, [prior, script, common]] of Object.entries(ALPHABETS)) {
    costs.set(name, prior + alphabetCost(decoded(name), script, common));
  }
  for (const [name, [pair, byFirstByte]] of Object.entries(PAIRS)) {
    costs.set(name, pairsCost(bytes, pair, byFirstByte));
  }
  const [opinion] = loadPackage<typeof Chardet>('chardet').analyse(sample);
  const favourite = opinion?.name.toLowerCase() ?? '';
  const bonus = (name: string) =>
    name === (CHARDET_NAMES[favourite] ?? favourite) ? opinion!.confidence / 25 : 0;
  return [...costs].sort(([a, aCost], [b, bCost]) => aCost - bonus(a) - (bCost - bonus(b)))[0]![0];
}
