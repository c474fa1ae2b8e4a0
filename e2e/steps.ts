import type { Page } from '@playwright/test';

/** Presses a button that opens the file chooser, and gives it `files`: contents by name. */
export async function chooseFiles(page: Page, button, files) {
  // The page's buttons work once it has asked the API for something and drawn the answer.
  await page.getByRole('main').getByText('Loading…').first().waitFor({ state: 'hidden' });
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: button }).click(),
  ]);
  await chooser.setFiles(
    Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: 'application/octet-stream',
      buffer: Buffer.from(content),
    })),
  );
}

export function resultRows(page: Page) {
  return page.getByRole('table', { name: 'Result rows' }).getByRole('rowgroup').getByRole('row');
}

export async function chooseFromMenu(page: Page, menu, item) {
  await page.getByRole('button', { name: menu, exact: true }).click();
  await page.getByRole('menuitem', { name: item, exact: true }).click();
}

/** Fills in a dialog's name, if one is given, and submits it. */
export async function submitDialog(page: Page, action, name?) {
  const dialog = page.getByRole('dialog');
  if (name) await dialog.getByLabel('Name', { exact: true }).fill(name);
  await dialog.getByRole('button', { name: action, exact: true }).click();
  await dialog.waitFor({ state: 'hidden' });
}

export const editor = (page: Page) => page.getByRole('textbox', { name: 'Job source' });
export const check = (page: Page) => page.getByRole('status', { name: 'Check' });
export const cells = (page: Page) => resultRows(page).getByRole('cell');
export const button = (page: Page, name) => page.getByRole('button', { name, exact: true });
export const link = (page: Page, name) => page.getByRole('link', { name, exact: true });

export async function replaceSource(page: Page, source) {
  await editor(page).press('ControlOrMeta+a');
  await page.keyboard.insertText(source);
}

/** How many pixels of a table lie beyond its frame. */
export function cutOff(page: Page, name) {
  return page
    .getByRole('group', { name })
    .evaluate((frame) => frame.scrollWidth - frame.clientWidth);
}
