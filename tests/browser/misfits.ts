/**
 * What does not fit in the machine as it stands, one line for each problem. It runs in the page, so it
 * uses nothing from outside itself.
 */
export function misfitsOf(machine: Element): string[] {
  const SMALLEST_TYPE = 11;
  const LEAST_SOURCE_LINES = 8;
  /** Tables, the PC's screen and the crash report are read by scrolling. Nothing else may need it. */
  const SCROLLING = '[role="grid"], .registers, .caption, .monitor, .figure > section:not(.deck)';
  const problems: string[] = [];

  type Box = { left: number; top: number; right: number; bottom: number };
  const common = (a: Box, b: Box): Box => ({
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  });
  const holds = (outer: Box, inner: Box) =>
    inner.left >= outer.left - 1 &&
    inner.right <= outer.right + 1 &&
    inner.top >= outer.top - 1 &&
    inner.bottom <= outer.bottom + 1;

  /** The part of the window in which an element's contents can be seen. */
  const windows = new Map<Element, Box>();
  function windowOf(element: Element | null): Box {
    if (!element) return { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
    if (!windows.has(element)) {
      let box = windowOf(element === machine ? null : element.parentElement);
      if (getComputedStyle(element).overflow !== 'visible') {
        const { x, y } = element.getBoundingClientRect();
        const [left, top] = [x + element.clientLeft, y + element.clientTop];
        const [right, bottom] = [left + element.clientWidth, top + element.clientHeight];
        box = common(box, { left, top, right, bottom });
      }
      windows.set(element, box);
    }
    return windows.get(element)!;
  }

  const labels: { words: string; box: Box; owner: Element }[] = [];
  const walker = document.createTreeWalker(machine, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const words = walker.currentNode.textContent!.trim();
    const owner = walker.currentNode.parentElement!;
    if (!words || !owner.checkVisibility() || owner.closest('.visually-hidden, option, title'))
      continue;
    const scale = owner instanceof SVGGraphicsElement ? owner.getScreenCTM()!.a : 1;
    const size = parseFloat(getComputedStyle(owner).fontSize) * scale;
    // Text of no size, and the name of a button that shows only its icon, are for screen readers.
    if (size === 0 || (owner.closest('.controls') && owner.clientWidth === 0)) continue;
    if (size < SMALLEST_TYPE - 0.01) problems.push(`small: "${words}" is ${size.toFixed(1)} px`);

    const range = document.createRange();
    range.selectNodeContents(walker.currentNode);
    for (const { left, right, y, height } of range.getClientRects()) {
      // A line's box is taller than its letters, and may reach into the next without harm.
      const middle = y + height / 2;
      const box = { left, right, top: middle - 0.4 * size, bottom: middle + 0.4 * size };
      if (!owner.closest(SCROLLING) && !holds(windowOf(owner), box))
        problems.push(`hidden: "${words}" is cut off`);
      labels.push({ words, owner, box: common(box, windowOf(owner)) });

      if (!owner.closest('.stage .shape')) continue;
      const [above] = document.elementsFromPoint((left + right) / 2, middle);
      if (above?.matches('.shape rect') && above.parentElement !== owner.closest('.shape'))
        problems.push(`hidden: "${words}" is under a box`);
    }
  }

  labels.forEach((one, index) => {
    for (const other of labels.slice(index + 1)) {
      // The rows of a table pass under its titles as it scrolls.
      if (one.owner.closest('[role="columnheader"]') && other.owner.closest('[role="grid"] .row'))
        continue;
      const { left, top, right, bottom } = common(one.box, other.box);
      if (right - left > 1 && bottom - top > 1)
        problems.push(`overlap: "${one.words}" and "${other.words}"`);
    }
  });

  const stage = machine.querySelector('.stage');
  if (stage) {
    const [across, down] = [
      stage.scrollWidth - stage.clientWidth,
      stage.scrollHeight - stage.clientHeight,
    ];
    if (
      across > 1 ||
      down > 1 ||
      !holds(windowOf(stage.parentElement), stage.getBoundingClientRect())
    )
      problems.push(`figure: it needs ${stage.scrollWidth} x ${stage.scrollHeight} px to be whole`);
    if (!labels.some(({ owner }) => stage.contains(owner))) problems.push('figure: it is empty');
    if (!labels.some(({ owner }) => owner.closest('.narration p')))
      problems.push('sentence: there is none');
  }

  const source = machine.querySelector('[role="grid"][aria-label^="Source"]');
  const lines = [...(source?.querySelectorAll('.row') ?? [])].filter((row) => {
    const { top, bottom } = row.getBoundingClientRect();
    return holds(windowOf(source), { ...windowOf(source), top, bottom });
  });
  if (lines.length < LEAST_SOURCE_LINES) problems.push(`source: ${lines.length} lines are in view`);
  return problems;
}
