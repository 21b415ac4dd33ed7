/**
 * Imitates what the translators of Chrome and Firefox do to a page. Neither can run in a test, because
 * each needs its maker's servers. A "translation" is the same text in ⟦brackets⟧.
 */

export type Translator = 'chrome' | 'firefox';

/** Runs in the page. Both read a text, answer later, change the word order, and follow the page's changes. */
export function startTranslator(kind: Translator) {
  const ANSWER_MS = 20;
  const isText = (node) => node.nodeType === Node.TEXT_NODE;
  const translated = (text) => (text.trim() ? `⟦${text}⟧` : text);
  const isExcluded = (element) => element.closest('[translate=no], script, style, textarea');
  const isInline = (node) =>
    node instanceof HTMLElement && getComputedStyle(node).display === 'inline';
  const state = { waiting: 0, showOriginal: () => {} };

  /** The pieces of a sentence in another language's order: its last inline element comes first. */
  function reordered(pieces) {
    const inline = pieces.filter(isInline);
    return inline.length < 2
      ? pieces
      : [inline.at(-1), ...pieces.filter((piece) => piece !== inline.at(-1))];
  }

  /** An element's children, with each run of text nodes as one list. */
  function piecesOf(element) {
    const pieces = [];
    for (const node of element.childNodes) {
      if (!isText(node)) pieces.push(node);
      else if (Array.isArray(pieces.at(-1))) pieces.at(-1).push(node);
      else pieces.push([node]);
    }
    return pieces;
  }
  const textOf = (run) => run.map(({ data }) => data).join('');

  // Chrome replaces each run of text nodes with two nested font elements.
  const originals = new Map();
  const asked = new WeakSet();
  function askChrome(root) {
    const element = isText(root) ? root.parentElement : root;
    if (!(element instanceof Element) || isExcluded(element) || element.closest('font')) return [];
    const runs = piecesOf(element)
      .filter((piece) => Array.isArray(piece) && textOf(piece).trim())
      .filter((run) => run.some((node) => !asked.has(node)))
      .map((run) => ({ run, text: textOf(run) }));
    for (const { run } of runs) for (const node of run) asked.add(node);
    const inner = [...element.children].flatMap(askChrome);
    const answer = () => {
      const answered = inner.map((each) => each());
      for (const { run, text } of runs) {
        for (const node of run) asked.delete(node);
        // An answer is thrown away if a node that it was asked about has gone.
        if (!element.isConnected || run.some((node) => node.parentNode !== element)) continue;
        const font = document.createElement('font');
        font.appendChild(document.createElement('font')).append(translated(text));
        run[0].before(font);
        for (const node of run) node.remove();
        originals.set(font, text);
        answered.push(true);
      }
      if (!answered.includes(true)) return false;
      const [first] = reordered([...element.childNodes].filter((node) => node.nodeName !== 'FONT'));
      if (element.matches('p') && isInline(first)) element.prepend(first);
      return true;
    };
    return runs.length + inner.length > 0 ? [answer] : [];
  }

  // Firefox sends a block with only inline contents as a whole. It then empties the block, and fills it
  // again with the same elements and with as many of the same text nodes as it needs.
  const isWhole = (element) =>
    [...element.childNodes].every((node) => isText(node) || (isInline(node) && isWhole(node)));
  function merge(element, keepsText) {
    const pieces = reordered(piecesOf(element)).map((piece) =>
      Array.isArray(piece) ? textOf(piece) : piece,
    );
    const texts = [...element.childNodes].filter(isText);
    while (element.firstChild) element.firstChild.remove();
    for (const piece of pieces) {
      if (piece === '') continue;
      if (typeof piece === 'string') {
        const data = keepsText ? piece : translated(piece);
        element.append(Object.assign(texts.shift() ?? new Text(), { data }));
        continue;
      }
      if (piece.textContent.trim())
        merge(piece, keepsText || piece.matches('code, kbd, samp, var'));
      element.append(piece);
    }
  }
  function askFirefox(node) {
    const element = isText(node) ? node.parentElement : node;
    if (!(element instanceof Element) || isExcluded(element) || !node.textContent.trim()) return [];
    const hasOwnText = [...node.childNodes].some((child) => isText(child) && child.data.trim());
    const mustSplit =
      !isText(node) && (!isWhole(node) || (!hasOwnText && node.querySelector('[translate=no]')));
    if (mustSplit)
      return [...node.childNodes]
        .filter((child) => isText(child) || child instanceof Element)
        .flatMap(askFirefox);
    if (asked.has(node)) return [];
    for (let above = node.parentNode; above; above = above.parentNode)
      if (asked.has(above)) return [];
    asked.add(node);
    const contents = () => (isText(node) ? node.data : node.innerHTML);
    const before = contents();
    return [
      () => {
        asked.delete(node);
        if (!node.isConnected) return;
        if (contents() !== before) ask([node]);
        else if (isText(node)) node.data = translated(node.data);
        else merge(node, false);
      },
    ];
  }

  const observer = new MutationObserver(follow);
  function follow(records) {
    ask(
      records.flatMap(({ type, target, addedNodes }) =>
        type === 'childList' ? [...addedNodes] : [target],
      ),
    );
  }
  function ask(nodes) {
    state.waiting++;
    setTimeout(() => {
      const answers = [...new Set(nodes)]
        .filter((node) => node.isConnected)
        .flatMap(kind === 'chrome' ? askChrome : askFirefox);
      setTimeout(() => {
        for (const answer of answers) answer();
        observer.takeRecords();
        state.waiting--;
      }, ANSWER_MS);
    });
  }

  state.showOriginal = () => {
    observer.disconnect();
    for (const [font, text] of originals) font.replaceWith(text);
  };
  Object.assign(window, { translator: state });
  document.documentElement.lang = 'xx';
  // Firefox first has to start its engine, which takes longer than the page needs to get ready.
  const begin = () => {
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
    ask([document.body]);
  };
  if (kind === 'chrome') return begin();
  state.waiting++;
  const timer = setInterval(() => {
    if (!document.querySelector('var')) return;
    clearInterval(timer);
    state.waiting--;
    begin();
  }, ANSWER_MS);
}
