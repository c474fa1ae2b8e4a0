import { encodeField } from './row-writer.ts';

const CATALOGUE: [name: string, category: string, price: number][] = [
  ['Notebook, ruled', 'Stationery', 4.5],
  ['Desk lamp', 'Lighting', 34],
  ['USB cable, 2 m', 'Computing', 9],
  ['Wireless mouse', 'Computing', 24],
  ['Ceramic mug', 'Kitchen', 8],
  ['Gel pen set', 'Stationery', 6.5],
  ['Keyboard', 'Computing', 49],
  ['Storage box', 'Furniture', 14],
  ['Monitor, 27"', 'Computing', 239],
  ['Electric kettle', 'Kitchen', 38],
  ['Office chair', 'Furniture', 179],
  ['Headphones', 'Audio', 79],
  ['Printer paper', 'Stationery', 7],
  ['Floor lamp', 'Lighting', 89],
  ['Bookcase, oak', 'Furniture', 149],
  ['Coffee grinder', 'Kitchen', 56],
  ['Smart speaker', 'Audio', 99],
  ['Whiteboard', 'Stationery', 42],
  ['Standing desk', 'Furniture', 449],
  ['Laptop', 'Computing', 899],
];

/** What the shops of the samples sell, best sellers first. */
export function products() {
  return CATALOGUE.map(([name, category, price]) => ({
    name: encodeField(name),
    category: encodeField(category),
    price,
  }));
}
