/** Has the browser download an address. */
export function saveLink(href: string, fileName = '') {
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
}

/** Hands a file made in the browser to its downloads. */
export function saveBlob(blob: Blob, fileName: string) {
  const href = URL.createObjectURL(blob);
  saveLink(href, fileName);
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
