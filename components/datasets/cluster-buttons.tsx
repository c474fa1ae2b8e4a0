import { CloudDownload, Server } from 'lucide-react';
import { useState } from 'react';
import { useApi } from '@/components/api/use-api.ts';
import { Button } from '@/components/ui/button.tsx';
import { ImportDialog, RegisterDialog } from './cluster-dialogs.tsx';

/** The ways to a cluster's data that the operator has allowed, if any. */
export function ClusterButtons({ size }: { size?: 'sm' }) {
  const { roots = [], canImport } = useApi('getSpark').data ?? {};
  const [open, setOpen] = useState<'register' | 'import'>();
  const close = () => setOpen(undefined);
  return (
    <>
      {roots.length > 0 && (
        <Button size={size} icon={Server} onClick={() => setOpen('register')}>
          Register cluster data
        </Button>
      )}
      {canImport && (
        <Button size={size} icon={CloudDownload} onClick={() => setOpen('import')}>
          Import from HDFS
        </Button>
      )}
      {open === 'register' && <RegisterDialog roots={roots} onClose={close} />}
      {open === 'import' && <ImportDialog onClose={close} />}
    </>
  );
}
