'use client';

import { useRef, type ComponentProps } from 'react';
import { Button } from './button.tsx';

interface FileButtonProps extends ComponentProps<typeof Button> {
  pick: 'files' | 'folder';
  onFiles: (files: File[]) => void;
}

/** A button that opens the browser's file chooser. */
export function FileButton({ pick, onFiles, ...button }: FileButtonProps) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current!.click()} />
      <input
        ref={input}
        type="file"
        hidden
        multiple
        {...(pick === 'folder' && { webkitdirectory: '' })}
        onChange={({ target }) => {
          const files = [...(target.files ?? [])];
          // Otherwise the same file could not be chosen twice in a row.
          target.value = '';
          if (files.length > 0) onFiles(files);
        }}
      />
    </>
  );
}
