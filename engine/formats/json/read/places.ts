// A shape as the parser walks and extends it. Places whose values a scan wants have a builder.
import type { Builder } from './builders.ts';
import { mergeShapes, MOST_FIELDS, NOTHING, type Shape } from './shape.ts';

/** Counts the places of one tree, which a file could otherwise grow until memory ran out. */
export interface Census {
  places: number;
}

const NO_KEY = new Uint8Array(0);

export class Place {
  seen: number;
  fields = new Map<string, Place>();
  entry: Place | undefined;
  item: Place | undefined;
  builder: Builder | undefined;
  /** The key of this field as it is written, and the fields that last came first in it and after it. */
  spelling: Uint8Array = NO_KEY;
  first: Place | undefined;
  next: Place | undefined;
  /** The number of the last object that had this field. */
  owner = 0;

  constructor(
    private readonly census: Census,
    shape: Shape = NOTHING,
    private readonly mostFields = MOST_FIELDS,
  ) {
    census.places++;
    this.seen = shape.seen;
    for (const [key, field] of shape.fields ?? []) this.fields.set(key, new Place(census, field));
    this.entry = shape.entry && new Place(census, shape.entry);
    this.item = shape.item && new Place(census, shape.item);
  }

  /** A place that stands for everything inside it too, for values that are only checked. */
  static blind(): Place {
    const place = new Place({ places: 0 });
    return (place.entry = place.item = place);
  }

  /** `builder` is for the type of this place's shape, or for text. */
  attach(builder: Builder): void {
    this.builder = builder;
    const [first] = builder.parts;
    if (builder.kind === 'struct')
      [...this.fields.values()].forEach((field, i) => field.attach(builder.parts[i]!));
    else if (builder.isMap) this.entry?.attach(first!.parts[1]!);
    else if (first) this.items().attach(first);
  }

  items(): Place {
    return (this.item ??= new Place(this.census));
  }

  field(key: string): Place {
    let field = this.fields.get(key);
    if (!field) this.fields.set(key, (field = new Place(this.census)));
    return field;
  }

  /** Becomes a map if it has had too many keys, and says whether it did. */
  settle(): boolean {
    if (this.fields.size <= this.mostFields) return false;
    const { entry } = mergeShapes(this.shape(), NOTHING);
    for (const field of this.fields.values()) this.census.places -= field.size();
    this.fields = new Map();
    this.first = undefined;
    this.entry = new Place(this.census, entry);
    return true;
  }

  shape(): Shape {
    const { seen, entry, item } = this;
    const fields = Array.from(this.fields, ([key, field]): [string, Shape] => [key, field.shape()]);
    return { seen, fields, entry: entry?.shape(), item: item?.shape() };
  }

  private size(): number {
    const inner = [...this.fields.values(), this.entry, this.item];
    return inner.reduce((size, place) => size + (place?.size() ?? 0), 1);
  }
}
