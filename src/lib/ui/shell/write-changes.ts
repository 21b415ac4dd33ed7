/**
 * Writes to elements that are drawn again at every step. Most of them change little from one
 * instruction to the next, and the browser does work even for a write of the same value, so only
 * what differs is written. docs/figures.md has the measured gain.
 */

type Attributes = Record<string, string | number | undefined>;

/** What each element was last given. Looking here is faster than asking the element. */
const written = new WeakMap<Element, Attributes>();

/** An attribute that is `undefined` is removed. */
export function writeAttributes(element: Element, attributes: Attributes): void {
  const before = written.get(element);
  written.set(element, attributes);
  for (const name in attributes) {
    const value = attributes[name];
    if (before && value === before[name]) continue;
    if (value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== String(value))
      element.setAttribute(name, String(value));
  }
}

/** Call this if other code has changed an attribute that `writeAttributes` gave the element. */
export function forgetAttributes(element: Element): void {
  written.delete(element);
}

/** Sets the text of an element that holds one text node and nothing else. */
export function writeText(element: Element, text: string): void {
  const node = element.firstChild;
  if (!node) element.append(text);
  else if (node.nodeValue !== text) node.nodeValue = text;
}
