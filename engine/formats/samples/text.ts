import { WeightedChoice } from './random.ts';
import type { SampleGenerator } from './sample.ts';

const COMMON =
  'the of and to a in was that it with for on as at by from had not but they were all one there ' +
  'ship sea wind night water harbour morning crew light north tide coast day long old island ' +
  'weather cargo sail small under before after over through again still against between towards ' +
  'anchor rain fog shore deck watch river storm calm south west east grey cold slowly early late ' +
  'came went saw made found held turned waited carried reached passed rose fell lay stood kept';
const SYLLABLES =
  'an bel cor da el fin gar hol is ka lor mi nor o pen ra sil tor um ver wy ys zen ith';
const VOCABULARY = 30_000;
const [SPACE, COMMA, FULL_STOP] = [32, 44, 46];

/** Everyday words first, then ever longer invented names. */
function vocabulary(): string[] {
  const syllables = SYLLABLES.split(' ');
  const words = new Set(COMMON.split(' '));
  for (let number = syllables.length; words.size < VOCABULARY; number++) {
    const digits = [...number.toString(syllables.length)];
    words.add(digits.map((digit) => syllables[parseInt(digit, syllables.length)]).join(''));
  }
  return [...words];
}

/** Lines of about 65 bytes, whose words follow Zipf's law as those of real prose do. */
export const text: SampleGenerator = {
  fileName: 'logbook.txt',
  rows: 150_000,
  types: ['text'],
  start(out, random) {
    const words = vocabulary();
    const plain = words.map((word) => Buffer.from(word));
    const capital = words.map((word) => Buffer.from(word[0]!.toUpperCase() + word.slice(1)));
    const choice = WeightedChoice.byRank(words.length);
    let sentenceStarts = true;
    return () => {
      if (sentenceStarts && random.chance(0.3)) return;
      for (let left = 9 + random.below(7); left > 0; left--) {
        out.bytes((sentenceStarts ? capital : plain)[choice.pick(random)]!);
        const pause = random.next();
        sentenceStarts = pause < 0.07;
        if (pause < 0.13) out.byte(sentenceStarts ? FULL_STOP : COMMA);
        if (left > 1) out.byte(SPACE);
      }
    };
  },
};
