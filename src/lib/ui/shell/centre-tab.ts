/**
 * Scrolls a row of tabs to one of them. It waits for the next frame, since measuring at once would
 * force a layout. Returns the function that cancels it.
 */
export function centreTab(tab: HTMLElement | null | undefined): () => void {
  const frame = requestAnimationFrame(() => {
    const row = tab?.parentElement;
    if (!row) return;
    const left = tab.getBoundingClientRect().left - row.getBoundingClientRect().left;
    row.scrollLeft += left - (row.clientWidth - tab.offsetWidth) / 2;
  });
  return () => cancelAnimationFrame(frame);
}
