/** Notices that a browser has begun to translate the page. Only then is `text-copies.ts` fetched. */
import { isTranslation } from './font-element';

/** The language that the pages are written in. A translator changes the root's `lang`. */
const PAGE_LANGUAGE = 'en';

const addsTranslation = ({ addedNodes }: MutationRecord): boolean =>
  [...addedNodes].some(isTranslation);

const isLanguageChanged = (): boolean => document.documentElement.lang !== PAGE_LANGUAGE;

/** Takes back the recorded changes, the last one first, and empties the list. */
function undo(records: MutationRecord[]): void {
  for (const record of records.splice(0).reverse()) {
    const { target, nextSibling } = record;
    if (record.type === 'characterData') target.nodeValue = record.oldValue;
    for (const node of record.addedNodes) (node as ChildNode).remove();
    for (const node of record.removedNodes)
      target.insertBefore(node, nextSibling?.parentNode === target ? nextSibling : null);
  }
}

/**
 * Call this before Svelte hydrates the page. A translation that came first is taken back, because
 * hydration needs the nodes that the build made. The translator then does its work again.
 */
export function watchForTranslation(): void {
  const changes = window.takeEarlyChanges?.() ?? [];
  const isTranslated = isLanguageChanged() || changes.some(addsTranslation);
  if (isTranslated) undo(changes);
  changes.length = 0;

  let fetching: Promise<void> | undefined;
  const start = (): void => {
    fetching ??= import('./text-copies').then(({ TextCopies }) => {
      observer.disconnect();
      undo(changes);
      new TextCopies(document.body);
    });
  };
  const observer = new MutationObserver((records) => {
    // The records of one call come from one task, so these are all the translator's.
    if (records.some(addsTranslation)) changes.push(...records);
    if (changes.length > 0 || isLanguageChanged()) start();
  });
  observer.observe(document, { subtree: true, childList: true, attributeFilter: ['lang'] });
  if (isTranslated) start();
}
