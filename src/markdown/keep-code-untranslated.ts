import type { Plugin } from 'vite';

/** Elements that hold code, or a drawing whose labels have no room to grow. */
const CODE_ELEMENTS = ['code', 'pre', 'kbd', 'samp', 'svg'];
/** A comment, a script or a style sheet, or else the name of an element at the start of its tag. */
const MARKUP = /<!--[^]*?-->|<(script|style)\b[^]*?<\/\1>|<([a-z][a-z\d]*)(?=[\s/>])/g;
/** The rest of a tag. A `>` in quotes or in braces, which may be three deep, does not end it. */
const ATTRIBUTES = /(?:"[^"]*"|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}|[^>"{])*/y;
const MONO_CLASS = /\sclass="(?:[^"]* )?mono[ "]/;

/**
 * Adds `translate="no"` to each element of Svelte markup that holds code or has the class `mono`. An
 * element that has the attribute keeps its own value.
 */
export function markCode(markup: string): string {
  return markup.replace(MARKUP, (found, _skipped, name: string | undefined, at: number) => {
    if (!name) return found;
    ATTRIBUTES.lastIndex = at + found.length;
    const attributes = ATTRIBUTES.exec(markup)?.[0] ?? '';
    const isCode = CODE_ELEMENTS.includes(name) || MONO_CLASS.test(attributes);
    return isCode && !/\stranslate=/.test(attributes) ? `${found} translate="no"` : found;
  });
}

/** Tells a browser's translator to leave alone the code and the values of every component and lesson. */
export function keepCodeUntranslated(): Plugin {
  return {
    name: 'ringside-untranslated-code',
    enforce: 'pre',
    transform: {
      filter: { id: { include: /\.(svelte|md)$/, exclude: /\/node_modules\// } },
      // No line moves, so the source map is still right to the line.
      handler: (code) => ({ code: markCode(code), map: null }),
    },
  };
}
