/**
 * Writes to elements that are drawn again at every step. Most of them change little from one
 * instruction to the next, and the browser does work even for a write of the same value, so only
 * what differs is written. docs/figures.md has the measured gain.
 */

/** An attribute that is `undefined` is removed. */
export function writeAttributes(
  element: Element,
  attributes: Record<string, string | number | undefined>,
): void {
  for (const name in attributes) {
    const value = attributes[name];
    if (value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== String(value))
      element.setAttribute(name, String(value));
  }
}

/** Sets the text of an element that holds one text node and nothing else. */
export function writeText(element: Element, text: string): void {
  const node = element.firstChild;
  if (!node) element.append(text);
  else if (node.nodeValue !== text) node.nodeValue = text;
}
