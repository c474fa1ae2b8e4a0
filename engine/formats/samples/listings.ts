import { WeightedChoice } from './random.ts';
import { encodeField } from './row-writer.ts';
import { daysOf, placeNames, trade, type SampleGenerator } from './sample.ts';

const ROOMS = [
  { type: 'Entire home', price: 150, share: 52, nouns: ['flat', 'loft', 'cottage'] },
  { type: 'Private room', price: 70, share: 43, nouns: ['room', 'attic', 'double'] },
  { type: 'Shared room', price: 38, share: 5, nouns: ['bunk', 'sofa bed', 'dorm'] },
];
const MOODS = ['Bright', 'Quiet', 'Cosy', 'Modern', 'Spacious', 'Simple'];
const EXTRAS = ['', ' by the park', ', near the station', ' with a view', ', garden access'];

/** Rooms to let in one city. A few agencies hold many, and a few rows were recorded twice. */
export const listings: SampleGenerator = {
  fileName: 'listings.csv',
  rows: 150_000,
  header:
    'id,name,host_id,neighbourhood,room_type,price,minimum_nights,number_of_reviews,last_review',
  types: ['integer', 'text', 'integer', 'text', 'text', 'integer', 'integer', 'integer', 'date'],
  start(out, random, rows) {
    const days = daysOf(2023, 2025);
    const areas = placeNames(14, 160).map((name) => ({
      name: encodeField(name),
      dearness: random.spread(0.25),
    }));
    const rooms = ROOMS.map(({ type, price, nouns }) => {
      const titles = MOODS.flatMap((mood) => nouns.map((noun) => `${mood} ${noun}`));
      const names = titles.flatMap((title) => EXTRAS.map((extra) => encodeField(title + extra)));
      return { type: encodeField(type), price, names };
    });
    const dayChoice = new WeightedChoice(days.map((day) => trade(day) * (1 + day.age * day.age)));
    const areaChoice = WeightedChoice.byRank(areas.length, 3);
    const roomChoice = new WeightedChoice(ROOMS.map((room) => room.share));
    const hosts = Math.ceil(rows / 3);
    return (row) => {
      if (row > 0 && random.chance(0.01)) return void out.repeatRow();
      const place = areaChoice.pick(random);
      const area = areas[place]!;
      const room = rooms[roomChoice.pick(random)]!;
      const host = random.chance(0.04) ? place * 97 + random.skewed(60) : random.below(hosts);
      const reviews = random.chance(0.18) ? 0 : 1 + random.skewed(1 + random.skewed(400));
      out.integer(2_000_001 + row).next();
      out.bytes(room.names[random.below(room.names.length)]!).next();
      out.integer(100_003 + host * 13).next();
      out.bytes(area.name).next().bytes(room.type).next();
      if (!random.chance(0.004))
        out.integer(Math.round(room.price * area.dearness * random.spread(0.4)));
      out
        .next()
        .integer(1 + random.skewed(7))
        .next()
        .integer(reviews)
        .next();
      if (reviews > 0) out.bytes(days[dayChoice.pick(random)]!.text);
    };
  },
};
