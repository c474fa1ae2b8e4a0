'use client';

import { Monitor, Moon, Sun } from 'lucide-react';
import { Segmented } from '@/components/ui/segmented.tsx';
import { useStored } from '@/components/ui/use-stored.ts';
import { THEME_KEY } from './theme.ts';

const THEMES = [
  { value: 'system', label: 'System theme', icon: Monitor },
  { value: 'light', label: 'Light theme', icon: Sun },
  { value: 'dark', label: 'Dark theme', icon: Moon },
];

export function ThemeSwitch() {
  const [theme = 'system', setTheme] = useStored<string>(THEME_KEY);
  return (
    <Segmented
      label="Theme"
      iconsOnly
      options={THEMES}
      value={theme}
      onChange={(chosen) => {
        setTheme(chosen);
        document.documentElement.dataset.theme = chosen;
      }}
    />
  );
}
