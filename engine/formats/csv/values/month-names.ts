/** English, German, French, Spanish, Italian, Portuguese and Dutch, without accents. */
const MONTHS = [
  'january januar janner janvier enero gennaio janeiro januari',
  'february februar fevrier febrero febbraio fevereiro februari',
  'march marz mrz mars marzo marco maart mrt',
  'april avril abril aprile',
  'may mai mayo maggio maio mei',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august aout agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dicembre dezembro',
];

let byName: Map<string, number> | undefined;

function indexNames(): Map<string, number> {
  const index = new Map<string, number>();
  MONTHS.forEach((names, i) => {
    for (const name of names.split(' ')) {
      for (const length of [3, 4, 5, name.length]) index.set(name.slice(0, length), i + 1);
    }
  });
  index.delete('jui'); // Both juin and juillet.
  return index;
}

/** The month, from 1, that a name or its abbreviation stands for; 0 if none. */
export function monthNamed(name: string): number {
  byName ??= indexNames();
  const lower = name.toLowerCase();
  return byName.get(lower) ?? byName.get(lower.normalize('NFD').replace(/\p{M}/gu, '')) ?? 0;
}
