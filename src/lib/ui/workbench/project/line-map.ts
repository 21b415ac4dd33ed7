/** Gives the new number of a line, or nothing if the line is gone. */
export type LineMap = (line: number) => number | undefined;

/** Follows lines through an edit, so that breakpoints and findings stay with their code. */
export function lineMap(before: string, after: string): LineMap {
  if (before === after) return (line) => line;
  const [old, now] = [before.split('\n'), after.split('\n')];
  const shorter = Math.min(old.length, now.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && old[head] === now[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  const end = now.length - tail;

  return (line) => {
    if (line <= head) return line;
    if (line > old.length - tail) return line + now.length - old.length;
    let nearest: number | undefined;
    for (let other = head + 1; other <= end; other++) {
      const isNearer = nearest === undefined || Math.abs(other - line) < Math.abs(nearest - line);
      if (isNearer && now[other - 1] === old[line - 1]) nearest = other;
    }
    return nearest ?? (line <= end ? line : undefined);
  };
}
