/** Replaces the first place with these words, whatever white space and comments lie between them. */
export function rewrite(source: string, right: string, wrong: string): string {
  const words = right.split(' ').map((word) => word.replace(/[^\w]/g, '\\$&'));
  const pattern = new RegExp(`(?<!\\w)${words.join('(?:\\s|;.*\\n)+')}(?!\\w)`);
  if (!pattern.test(source)) throw new Error(`The source has no "${right}".`);
  return source.replace(pattern, () => wrong);
}
