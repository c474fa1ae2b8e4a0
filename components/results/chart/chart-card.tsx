import { ChevronDown, ImageDown } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { Menu, MenuItem } from '@/components/ui/menu.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import { downloadChart } from '../chart-image.ts';
import { captionsIn } from './figure.tsx';

interface ChartCardProps {
  title: string;
  /** Of the picture, without an extension. */
  fileName: string;
  /** Beside the title. */
  description?: ReactNode;
  actions?: ReactNode;
  controls?: ReactNode;
  children: ReactNode;
}

/** A card around one figure, which it offers as a picture. */
export function ChartCard(props: ChartCardProps) {
  const { title, description, fileName, actions, controls, children } = props;
  const frame = useRef<HTMLDivElement>(null);
  const download = useAction((format: 'svg' | 'png') =>
    downloadChart(frame.current!, fileName, format, captionsIn(frame.current!, fileName)),
  );
  const trigger = (
    <Button size="sm" icon={ImageDown}>
      Picture
      <ChevronDown className="size-3 text-muted" aria-hidden />
    </Button>
  );
  return (
    <Card
      title={title}
      description={description}
      actions={
        <>
          {actions}
          <Menu trigger={trigger}>
            <MenuItem onSelect={() => download.run('svg')}>SVG</MenuItem>
            <MenuItem onSelect={() => download.run('png')}>PNG</MenuItem>
          </Menu>
        </>
      }
    >
      {controls && <div className="mb-4">{controls}</div>}
      {/* A chart that is loading keeps its room, so that what is below it does not jump. */}
      <div ref={frame} className="content-center has-[>[role=status]]:h-80">
        {children}
      </div>
    </Card>
  );
}
