import { useState } from 'react';
import { useApi } from '@/components/api/use-api.ts';
import { Dialog } from '@/components/ui/dialog.tsx';
import { Field, Input } from '@/components/ui/fields.tsx';
import { workerCounts } from '@/engine/model/comparison-variants.ts';
import { listOf, type Attributes } from '@/engine/model/notebook/attributes.ts';

interface CompareDialogProps {
  attributes: Attributes;
  onSubmit: (attributes: Attributes) => void;
  onClose: () => void;
}

export function CompareDialog({ attributes, onSubmit, onClose }: CompareDialogProps) {
  const { compare, repeat, ...others } = attributes;
  const usual = workerCounts(useApi('getSystem').data?.cores ?? 1).join(', ');
  const [typed, setTyped] = useState(listOf(compare).join(', ') || undefined);
  const [times, setTimes] = useState(String(repeat ?? 3));
  const counts = (typed ?? usual).match(/\d+/g);
  return (
    <Dialog
      title="Compare worker counts"
      description="Whenever the cell runs, it is also timed on each count, with nothing else running."
      action={counts ? 'Compare' : 'Stop comparing'}
      onSubmit={() =>
        onSubmit(counts ? { ...others, compare: counts.join(), repeat: times } : others)
      }
      onClose={onClose}
    >
      <Field label="Workers" hint="The first is the baseline. Leave it empty for no comparison.">
        <Input
          pattern="\s*(\d+[,\s]+)+\d+\s*"
          title="Two or more counts, such as 1, 2, 4"
          value={typed ?? usual}
          onChange={({ target }) => setTyped(target.value)}
        />
      </Field>
      <Field label="Timed runs of each">
        <Input
          required
          type="number"
          min={1}
          max={100}
          value={times}
          onChange={({ target }) => setTimes(target.value)}
        />
      </Field>
    </Dialog>
  );
}
