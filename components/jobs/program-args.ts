function asList(text: string): string[] | undefined {
  try {
    const parsed: unknown = JSON.parse(text);
    return Array.isArray(parsed) ? parsed.map(String) : undefined;
  } catch {
    return undefined;
  }
}

/** A draft has the arguments as they were typed, with quotes around spaces, or as a run's list in JSON. */
export function argsOf(text = ''): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return asList(text) ?? words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

function quoted(word: string): string {
  return /^[^\s'"]+$/.test(word) ? word : `"${word.replaceAll('"', `"'"'"`)}"`;
}

export const argsText = (text = '') => asList(text)?.map(quoted).join(' ') ?? text;
