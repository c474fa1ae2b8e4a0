import { isLabel } from '@/components/results/cell-text.ts';
import { isTemporal } from '@/components/results/chart/chart-choice.ts';
import { isNumeric, type Field } from '@/engine/model/data-type.ts';
import { writeQuery, type QueryForm } from '../query-form/write-query.ts';

function examplesOf(fields: Field[]): [string, Partial<QueryForm>][] {
  const label = fields.find(({ type }) => type === 'text');
  const amount = fields.findLast((field) => isNumeric(field.type) && !isLabel(field));
  const time = fields.find(isTemporal);
  const rows = { kind: 'rows', field: fields[0]! } as const;
  const measure = amount ? ({ kind: 'sum', field: amount } as const) : rows;
  const examples: (undefined | [string, Partial<QueryForm>])[] = [
    ['All rows', {}],
    label && [`Rows per ${label.name}`, { groups: [{ field: label }], measures: [rows] }],
    label &&
      amount && [
        `${amount.name} by ${label.name}`,
        { groups: [{ field: label }], measures: [measure] },
      ],
    time && [
      `${amount?.name ?? 'Rows'} by month`,
      { groups: [{ field: time, period: 'month' }], measures: [measure] },
    ],
    amount && [`The 10 highest by ${amount.name}`, { top: 10, rankBy: amount }],
  ];
  return examples.filter((example) => example !== undefined);
}

/** First queries for an empty editor, made of the chosen dataset's columns. */
export function Examples({
  table,
  fields,
  onChoose,
}: {
  table: string;
  fields: Field[];
  onChoose: (sql: string) => void;
}) {
  if (fields.length === 0)
    return (
      <span className="text-muted">
        Choose a dataset, then write a query or start from an example.
      </span>
    );
  return (
    <div className="flex flex-wrap gap-x-4 gap-y-1">
      <span className="text-muted">Write a query, or start from:</span>
      {examplesOf(fields).map(([name, form]) => (
        <button
          key={name}
          type="button"
          className="link"
          onClick={() =>
            onChoose(writeQuery({ table, filters: [], groups: [], measures: [], ...form }))
          }
        >
          {name}
        </button>
      ))}
    </div>
  );
}
