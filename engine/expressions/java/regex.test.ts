import { expect, it } from 'vitest';
import { findAll, replaceAll, splitText } from './regex.ts';

const r = String.raw;

it.each([
  [r`\s+`, 'a\u00a0b \tc', [' \t']],
  [r`(?U)\w+`, 'né 1', ['né', '1']],
  [r`\bné\b`, 'né néant', ['né']],
  ['a.b', 'a\u0085b a😀b', ['a😀b']],
  ['(?s)a.b', 'a\nb', ['a\nb']],
  ['b$', 'ab\n', ['b']],
  [r`b\z`, 'ab\n', []],
  [r`(?m)^\w$`, 'a\r\nb\ncd', ['a', 'b']],
  ['a(?i)b[c-e]', 'aBD ABD', ['aBD']],
  ['(?i:a)b', 'Ab AB', ['Ab']],
  ['(?i)é', 'É', []],
  ['(?iu)é', 'É', ['É']],
  ['(?i)[^a]', 'Ab', ['b']],
  [r`\Q1+1\E+`, '1+11', ['1+11']],
  ['[]a-]+', 'b]-a', [']-a']],
  [r`[\w-.]+`, 'a-b.c d', ['a-b.c', 'd']],
  ['[a-f&&[^aeiou]]+', 'abcde', ['bcd']],
  [r`\p{IsGreek}+|\p{Upper}`, 'αβ aB', ['αβ', 'B']],
  [r`\x{1F600}\uD83D\uDE00\0101`, '😀😀A', ['😀😀A']],
  ['(?x) a b  # a comment', 'ab', ['ab']],
  ['(?>a|ab)c', 'abc ac', ['ac']],
  [r`a*+(b)\1`, 'aabb', ['aabb']],
  [r`(?<=\$)\d+`, '1 $23', ['23']],
  [r`\-\_\/}`, '-_/}', ['-_/}']],
])('%s matches as it does in Java', (pattern, text, matches) => {
  expect(findAll(text, pattern).map((match) => match[0])).toEqual(matches);
});

it.each(['(', 'a)', '[a', '[z-a]', 'a{2,1}', 'a**', r`\p{Nope}`, r`\y`, '\\', '(?P<x>a)'])(
  'refuses %s',
  (pattern) => expect(() => findAll('', pattern)).toThrow('is not valid'),
);

it('fills in replacements as Java does', () => {
  expect(replaceAll('ab', 'a++(?<last>b)', r`$0|$1|$10|\$|` + '${last}')).toBe('ab|b|b0|$|b');
  expect(() => replaceAll('a', 'a', 'US$')).toThrow('must name a group');
});

it('splits as Java does', () => {
  expect(splitText('oneTwo', '(?=[A-Zo])')).toEqual(['one', 'Tw', 'o']);
  expect(splitText(',a,', '(,)')).toEqual(['', 'a', '']);
  expect(splitText('a,b,c', ',', 1)).toEqual(['a,b,c']);
});
