/** Puts the cursor in a cell's editor, which may be about to appear. */
export function focusCell(id: string, control = '[role=textbox], textarea'): void {
  requestAnimationFrame(() =>
    document.querySelector(`[data-cell="${id}"]`)?.querySelector<HTMLElement>(control)?.focus(),
  );
}
