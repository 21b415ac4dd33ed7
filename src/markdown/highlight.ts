import { createHighlighterCoreSync, type LanguageRegistration } from 'shiki/core';
import { createJavaScriptRegexEngine } from 'shiki/engine/javascript';
import type { Dialect } from '../lib/assembler/program';
import { syntaxOf } from '../lib/ui/editor/syntax';

export const FENCE_LANGUAGES = ['nasm', 'tasm', 'text'] as const;
const DIALECTS: Dialect[] = ['nasm', 'tasm'];

/** Shiki's own `asm` grammar leaves TASM plain, and would colour prose unlike the source panel. */
function grammarOf(dialect: Dialect): LanguageRegistration {
  return {
    name: dialect,
    scopeName: `source.${dialect}`,
    patterns: syntaxOf(dialect).map(([name, source]) => ({ name, match: `(?i)${source}` })),
    repository: {},
  };
}

const shiki = createHighlighterCoreSync({
  engine: createJavaScriptRegexEngine(),
  langs: DIALECTS.map(grammarOf),
  themes: [
    {
      name: 'ringside',
      fg: 'var(--text)',
      bg: 'var(--sunken)',
      settings: syntaxOf('nasm').map(([scope]) => ({
        scope,
        settings: { foreground: `var(--code-${scope})` },
      })),
    },
  ],
});

/** A `<pre>` in the theme's colours. Its lines are numbered if `firstLine` is given. */
export function highlight(
  code: string,
  lang: (typeof FENCE_LANGUAGES)[number],
  firstLine?: number,
): string {
  return shiki.codeToHtml(code, {
    lang,
    theme: 'ringside',
    // A busy build machine must not leave a line half coloured.
    tokenizeTimeLimit: 0,
    transformers: [
      {
        pre(node) {
          node.properties = { class: 'code', tabindex: 0, translate: 'no' };
        },
        line(node, line) {
          if (firstLine) node.properties['data-line'] = firstLine + line - 1;
        },
      },
    ],
  });
}
