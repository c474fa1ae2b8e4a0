import { Options, Select } from '@/components/ui/fields.tsx';

interface ColumnPickerProps {
  label: string;
  names: string[];
  /** What choosing no column is called, if that is allowed. */
  none?: string;
  value: string;
  onChange: (name: string) => void;
}

export function ColumnPicker({ label, names, none, value, onChange }: ColumnPickerProps) {
  return (
    <label className="flex items-center gap-1.5 text-xs text-muted">
      {label}
      <Select
        compact
        aria-label={label}
        className="max-w-40"
        value={value}
        onChange={(event) => onChange(event.target.value)}
      >
        {none && <option value="">{none}</option>}
        <Options values={names} />
      </Select>
    </label>
  );
}
