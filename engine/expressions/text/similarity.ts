// How alike two texts are, in spelling or in sound.

export function editDistance(a: string, b: string): number {
  const targets = [...b];
  const costs = Int32Array.from({ length: targets.length + 1 }, (_, i) => i);
  for (const character of a) {
    let diagonal = costs[0]!++;
    for (let i = 0; i < targets.length; i++) {
      const changed = diagonal + +(character !== targets[i]);
      diagonal = costs[i + 1]!;
      costs[i + 1] = Math.min(changed, diagonal + 1, costs[i]! + 1);
    }
  }
  return costs[targets.length]!;
}

const LONGEST_PREFIX = 4;
const PREFIX_WEIGHT = 0.1;

/** Over UTF-16 units, as in Spark. */
export function jaroWinkler(first: string, second: string): number {
  if (first === second) return 1;
  const [a, b] = [first.split(''), second.split('')];
  const reach = Math.max(Math.floor(Math.max(a.length, b.length) / 2) - 1, 0);
  const isTaken = new Uint8Array(b.length);
  const matches = a.filter((character, i) => {
    for (let at = Math.max(i - reach, 0); at <= i + reach && at < b.length; at++)
      if (!isTaken[at] && b[at] === character) return (isTaken[at] = 1);
    return false;
  });
  const count = matches.length;
  if (count === 0) return 0;
  const misplaced = b.filter((_, at) => isTaken[at]).filter((one, i) => one !== matches[i]).length;
  const jaro = (count / a.length + count / b.length + (count - misplaced / 2) / count) / 3;
  let prefix = 0;
  while (prefix < LONGEST_PREFIX && prefix < a.length && a[prefix] === b[prefix]) prefix++;
  return jaro + prefix * PREFIX_WEIGHT * (1 - jaro);
}

/** For A to Z. A vowel is 0, and parts two like sounds; H and W are 7, and do not. */
const SOUNDS = '01230127022455012623017202';

export function soundex(text: string): string {
  if (!/^[a-z]/i.test(text)) return text;
  const soundOf = (letter: string) =>
    /[a-z]/i.test(letter) ? SOUNDS[parseInt(letter, 36) - 10]! : '0';
  let code = text[0]!.toUpperCase();
  let last = soundOf(code);
  for (let at = 1; at < text.length && code.length < 4; at++) {
    const sound = soundOf(text[at]!);
    if (sound === '7') continue;
    if (sound !== '0' && sound !== last) code += sound;
    last = sound;
  }
  return code.padEnd(4, '0');
}
