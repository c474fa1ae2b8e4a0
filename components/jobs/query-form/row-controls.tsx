import { isTemporal } from '@/components/results/chart/chart-choice.ts';
import { Input, Options, Select } from '@/components/ui/fields.tsx';
import { isNumeric, type Field } from '@/engine/model/data-type.ts';
import { canMeasure, MEASURES, takesValue, TESTS } from './write-query.ts';
import type { Filter, Group, Measure } from './write-query.ts';

interface ControlsProps<Item> {
  fields: Field[];
  item: Item;
  edit: (changes: Partial<Item>) => void;
}

const PERIODS = { '': 'Each value', day: 'By day', month: 'By month', year: 'By year' };

export function ColumnSelect({ fields, item, edit }: ControlsProps<{ field: Field }>) {
  return (
    <Select
      compact
      aria-label="Column"
      value={item.field.name}
      onChange={(event) => edit({ field: fields[event.target.selectedIndex] })}
    >
      <Options values={fields.map(({ name }) => name)} />
    </Select>
  );
}

export function FilterControls({ fields, item, edit }: ControlsProps<Filter>) {
  const { field, test, value } = item;
  const { contains, ...forAnyType } = TESTS;
  return (
    <>
      <ColumnSelect
        fields={fields}
        item={item}
        edit={(changes) => edit({ ...changes, test: test === 'contains' ? '=' : test, value: '' })}
      />
      <Select
        compact
        aria-label="Test"
        value={test}
        onChange={(event) => edit({ test: event.target.value as Filter['test'] })}
      >
        <Options values={field.type === 'text' ? TESTS : forAnyType} />
      </Select>
      {takesValue(test) && (
        <Input
          compact
          required
          aria-label="Value"
          type={isNumeric(field.type) ? 'number' : isTemporal(field) ? 'date' : 'text'}
          step="any"
          value={value}
          onChange={(event) => edit({ value: event.target.value })}
        />
      )}
    </>
  );
}

export function GroupControls({ fields, item, edit }: ControlsProps<Group>) {
  return (
    <>
      <ColumnSelect
        fields={fields}
        item={item}
        edit={(changes) => edit({ ...changes, period: undefined })}
      />
      {isTemporal(item.field) && (
        <Select
          compact
          aria-label="Period"
          value={item.period ?? ''}
          onChange={(event) =>
            edit({ period: (event.target.value || undefined) as Group['period'] })
          }
        >
          <Options values={PERIODS} />
        </Select>
      )}
    </>
  );
}

export function MeasureControls({ fields, item, edit }: ControlsProps<Measure>) {
  const fitting = (kind: Measure['kind']) => fields.filter(({ type }) => canMeasure(kind, type));
  const kinds = Object.entries(MEASURES).filter(([kind]) => fitting(kind as Measure['kind'])[0]);

  function changeKind(kind: Measure['kind']) {
    edit({ kind, field: canMeasure(kind, item.field.type) ? item.field : fitting(kind)[0] });
  }

  return (
    <>
      <Select
        compact
        aria-label="Measure"
        value={item.kind}
        onChange={(event) => changeKind(event.target.value as Measure['kind'])}
      >
        <Options values={Object.fromEntries(kinds)} />
      </Select>
      {item.kind !== 'rows' && <ColumnSelect fields={fitting(item.kind)} item={item} edit={edit} />}
    </>
  );
}
