/**
 * Keeps a page working while a browser translates it.
 *
 * Svelte remembers the text nodes that it made. It writes to them, and it finds the start and the end
 * of a block by them. Translators replace, join and drop text nodes. So the translator is given
 * copies: each text node of the page stays in its place, empty, and a copy after it shows its text.
 * When the page changes the contents of an element, the copies in it are made again, and the
 * translator translates the new ones. docs/architecture.md says what each browser does.
 */
import { isTranslation } from './font-element';
import { splitAtValues } from './values';

/** The text in these is not prose, or is the user's own. */
const NOT_PROSE = '[translate="no"], textarea, script, style, noscript';

/** What the page has put into an element, and what stands there for its texts. */
interface Contents {
  /** The page's own nodes, in the page's order. */
  nodes: ChildNode[];
  copies: Map<Text, ChildNode>;
  /** The translator may have read the page's own texts before there were copies, and still answer. */
  mayAnswerLate: boolean;
}

/** Every copy that has been made. The page moves one along when it moves a block. */
const allCopies = new WeakSet<Node>();

const isPageNode = (node: Node): boolean => !allCopies.has(node) && !isTranslation(node);

/** A copy of a text for the translator, with its values marked as not to be translated. */
function copyOf(text: string, parent: Element): ChildNode {
  const parts = splitAtValues(text);
  if (parts.length === 1) return new Text(text);
  if (parent instanceof HTMLOptionElement) {
    // An option can hold nothing but text, so all of it has to stay as it is.
    parent.translate = false;
    return new Text(text);
  }
  const copy = document.createElement('span');
  for (const [index, part] of parts.entries()) {
    if (index % 2 === 0) {
      if (part) copy.append(part);
      continue;
    }
    // Inside a sentence, Chrome obeys the attribute and Firefox the name of the element.
    const value = Object.assign(document.createElement('var'), { translate: false });
    value.style.font = 'inherit';
    value.append(part);
    copy.append(value);
  }
  return copy;
}

/** Firefox takes every node out of an element, and puts some of them back in the new order. */
function refillsElement(records: readonly MutationRecord[]): boolean {
  const removed = new Set(records.flatMap(({ removedNodes }) => [...removedNodes]));
  const emptiedAt = records.findIndex(
    (record) => record.removedNodes.length > 0 && !record.previousSibling && !record.nextSibling,
  );
  return (
    emptiedAt >= 0 &&
    records.slice(emptiedAt + 1).some(({ addedNodes }) => removed.has(addedNodes[0]))
  );
}

/** The page's own nodes after the page has added, moved or removed some. */
function nodesAfter(records: readonly MutationRecord[], before: ChildNode[]): ChildNode[] {
  let nodes = [...before];
  for (const { addedNodes, removedNodes, previousSibling, nextSibling } of records) {
    const removed = new Set(removedNodes);
    if (removed.size > 0) nodes = nodes.filter((node) => !removed.has(node));
    const next = nextSibling ? nodes.indexOf(nextSibling as ChildNode) : nodes.length;
    const at = next >= 0 ? next : nodes.indexOf(previousSibling as ChildNode) + 1;
    nodes.splice(at, 0, ...[...(addedNodes as NodeListOf<ChildNode>)].filter(isPageNode));
  }
  return nodes;
}

export class TextCopies {
  readonly #contents = new WeakMap<Node, Contents>();
  /** What the page last wrote to each of its text nodes. */
  readonly #texts = new WeakMap<Node, string>();
  /** The element that each of the page's text nodes belongs to, even after a translator drops it. */
  readonly #parents = new WeakMap<Node, Element>();
  readonly #observer = new MutationObserver((records) => this.#follow(records));

  /** Follows `root` for as long as the page is open. */
  constructor(root: Element) {
    this.#adopt(root, true);
    this.#observer.observe(root, { subtree: true, childList: true, characterData: true });
  }

  /** The records of one call come from one task, so they are all the page's or all the translator's. */
  #follow(records: MutationRecord[]): void {
    const removed = new Set(records.flatMap(({ removedNodes }) => [...removedNodes]));
    const isAnswer = records.some(({ addedNodes }) =>
      [...addedNodes].some((node) => isTranslation(node) && !removed.has(node)),
    );
    // With "Show original", the translator takes away its own nodes and no node of the page.
    const gone = [...removed].filter((node) => !node.isConnected);
    const isFollowed = (node: Node): boolean => this.#texts.has(node) || this.#contents.has(node);
    const showsOriginal = !isAnswer && gone.some(isTranslation) && !gone.some(isFollowed);

    const byElement = new Map<Element, MutationRecord[]>();
    for (const record of records) {
      const { type, target } = record;
      const changed = showsOriginal && allCopies.has(target) ? target.parentNode : target;
      const element = (type === 'childList' ? changed : this.#parents.get(target)) as Element;
      // An element that is new is adopted as it now is, so its records are not needed.
      if (!this.#contents.has(element)) continue;
      const own = byElement.get(element) ?? [];
      byElement.set(element, own);
      own.push(record);
    }
    for (const [element, own] of byElement) {
      const contents = this.#contents.get(element)!;
      if (isAnswer) this.#acceptTranslation(element, contents);
      else if (showsOriginal) this.#renew(element, contents);
      else if (refillsElement(own)) this.#putBackDropped(element, contents);
      else this.#followPage(element, contents, own);
    }
    for (const node of gone) if (!node.isConnected) this.#release(node);
    // What was changed just now was changed here.
    this.#observer.takeRecords();
  }

  #followPage(element: Element, contents: Contents, records: MutationRecord[]): void {
    for (const { type, target } of records)
      if (type === 'characterData') this.#texts.set(target, target.nodeValue ?? '');
    contents.nodes = nodesAfter(records, contents.nodes);
    this.#renew(element, contents);
  }

  #acceptTranslation(element: Element, contents: Contents): void {
    // A late answer replaces the page's own node and leaves the copy, so the text would show twice.
    const isLate =
      contents.mayAnswerLate &&
      [...contents.copies].some(([text, copy]) => !text.parentNode && copy.parentNode);
    contents.mayAnswerLate = false;
    if (isLate) this.#renew(element, contents);
    else this.#putBackDropped(element, contents);
  }

  /** Puts back, empty, the text nodes and comments that the translator has dropped. */
  #putBackDropped(element: Element, { nodes }: Contents): void {
    const lastKept = nodes.findLastIndex((node) => node.parentNode === element);
    let previous: ChildNode | undefined;
    for (const [index, node] of nodes.entries()) {
      if (node.parentNode !== element) {
        if (node instanceof Element) continue;
        if (node instanceof Text) node.data = '';
        // The first and the last must enclose the translation, since a block is removed by its ends.
        if (!previous) element.prepend(node);
        else if (index > lastKept) element.append(node);
        else previous.after(node);
      }
      previous = node;
    }
  }

  /** Begins to follow an element and all that is in it. */
  #adopt(element: Element, mayAnswerLate: boolean): void {
    const contents = { nodes: [...element.childNodes], copies: new Map(), mayAnswerLate };
    this.#contents.set(element, contents);
    this.#renew(element, contents, mayAnswerLate);
  }

  /** Gives a removed node its texts back, because the page may use it again. */
  #release(node: Node): void {
    const contents = this.#contents.get(node);
    if (contents) {
      this.#restore(node as Element, contents);
      for (const child of contents.nodes) this.#release(child);
    }
    const text = this.#texts.get(node);
    if (text && !node.nodeValue) node.nodeValue = text;
    for (const map of [this.#contents, this.#texts, this.#parents]) map.delete(node);
  }

  /** Leaves only the page's own nodes in an element. One that is in its place is not moved. */
  #restore(element: Element, { nodes, copies }: Contents): void {
    const own = new Set(nodes);
    for (const child of [...element.childNodes]) if (!own.has(child)) child.remove();
    copies.clear();
    let next = element.firstChild;
    for (const node of nodes) {
      if (node === next) next = node.nextSibling;
      else element.insertBefore(node, next);
    }
  }

  /** Throws away the translation of an element's own texts, and makes new copies of them. */
  #renew(element: Element, contents: Contents, mayAnswerLate = false): void {
    this.#restore(element, contents);
    const isProse = !element.closest(NOT_PROSE);
    for (const node of contents.nodes) {
      if (node instanceof Element && !this.#contents.has(node)) this.#adopt(node, mayAnswerLate);
      if (!(node instanceof Text)) continue;
      const text = this.#texts.get(node) ?? node.data;
      this.#texts.set(node, text);
      this.#parents.set(node, element);
      const copy = isProse && text.trim() ? copyOf(text, element) : undefined;
      const data = copy ? '' : text;
      if (node.data !== data) node.data = data;
      if (!copy) continue;
      allCopies.add(copy);
      contents.copies.set(node, copy);
      node.after(copy);
    }
  }
}
