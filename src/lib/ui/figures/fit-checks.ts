/** The space between two checks in a line, in pixels. CheckList.svelte lays them out with it. */
export const CHECK_GAP = 14;

/**
 * How many of the last items fit into this many lines, if each line is filled before the next begins.
 * It is never 0 for a list with items, because the latest check is shown whatever the room.
 */
export function countThatFit(widths: readonly number[], lineWidth: number, lines: number): number {
  let count = 0;
  let line = 1;
  let used = -CHECK_GAP;
  for (const width of widths.toReversed()) {
    used += CHECK_GAP + width;
    if (count > 0 && used > lineWidth) [line, used] = [line + 1, width];
    // An earlier item that is wider than a line would wrap, and push the latest out of view.
    if (count > 0 && (line > lines || width > lineWidth)) break;
    count++;
  }
  return count;
}
