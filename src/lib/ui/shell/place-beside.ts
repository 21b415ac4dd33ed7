const GAP = 6;
const MARGIN = 8;

/** Puts a fixed element below a rectangle, or above if it fits only there. It stays in the window. */
export function placeBeside(element: HTMLElement, beside: DOMRect): void {
  const { offsetWidth: width, offsetHeight: height } = element;
  const { clientWidth, clientHeight } = document.documentElement;
  const within = (wanted: number, most: number): string =>
    `${Math.max(MARGIN, Math.min(wanted, most - MARGIN))}px`;
  const below = beside.bottom + GAP;
  const above = beside.top - GAP - height;
  const fitsBelow = below + height <= clientHeight - MARGIN;
  element.style.top = within(fitsBelow || above < MARGIN ? below : above, clientHeight - height);
  element.style.left = within(beside.left, clientWidth - width);
}
