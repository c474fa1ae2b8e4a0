/** Readers find columns by name, some without regard to case, so a repeated name gets a number. */
export function distinctNames(fields: readonly { name: string }[]): string[] {
  const taken = new Set<string>();
  return fields.map((field) => {
    let name = field.name;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${field.name}_${copy}`;
    taken.add(name.toLowerCase());
    return name;
  });
}
