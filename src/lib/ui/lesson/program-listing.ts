import type { Dialect } from '../../assembler/program';
import { syntaxTokens, type SyntaxToken } from '../editor/syntax';

function tokenHtml({ text, kind }: SyntaxToken): string {
  const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return kind ? `<span style="color:var(--code-${kind})">${escaped}</span>` : escaped;
}

/**
 * Source text as coloured HTML with numbered lines. A lesson's script has the text anyway, so making
 * the HTML in the page is smaller than carrying it.
 */
export function programListing(source: string, dialect: Dialect): string {
  const lines = source
    .trimEnd()
    .split('\n')
    .map((line, index) => {
      const tokens = syntaxTokens(line, dialect).map(tokenHtml).join('');
      return `<span class="line" data-line="${index + 1}">${tokens}</span>`;
    });
  return `<pre class="code" tabindex="0" translate="no"><code>${lines.join('\n')}</code></pre>`;
}
