/** A name without its extension, and with nothing that a file system would refuse. */
export function fileStem(name: string): string {
  const stem = name.replace(/(\.[a-z]{2,7}){1,2}$/i, '').match(/[\p{L}\p{M}\p{N}_]+/gu) ?? [];
  return [...stem.join('-')].slice(0, 80).join('') || 'stagelight';
}
