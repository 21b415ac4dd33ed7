/** A path with forward slashes, and with `.`, `..` and any drive letter resolved away. */
function normalPath(path: string): string {
  const slashed = path.replaceAll('\\', '/').replace(/^[a-z]:/i, '');
  const parts: string[] = [];
  for (const part of slashed.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return (slashed.startsWith('/') ? '/' : '') + parts.join('/');
}

/**
 * Where to look for an included file, in order: beside the file that includes it, from the working
 * folder, and in each include folder. Last comes the bare name, because `C:\TASM\PM.INC` names a
 * folder of the author's machine.
 */
export function includePaths(
  name: string,
  from: string,
  includeDirs: readonly string[] = [],
): string[] {
  const path = normalPath(name);
  const folders = [`${from}/..`, '.', ...includeDirs];
  const within = (file: string): string[] =>
    folders.map((folder) => normalPath(`${folder}/${file}`));
  const asWritten = path.startsWith('/') ? [path] : within(path);
  return [...new Set([...asWritten, ...within(path.slice(path.lastIndexOf('/') + 1))])];
}

/** The one of `names` that DOS would open for `wanted`. An exact match wins over one in other case. */
export function matchName(wanted: string, names: Iterable<string>): string | undefined {
  const path = normalPath(wanted);
  const folded = (name: string): string => name.normalize('NFC').toLowerCase();
  const all = [...names];
  return (
    all.find((name) => normalPath(name) === path) ??
    all.find((name) => folded(normalPath(name)) === folded(path))
  );
}
