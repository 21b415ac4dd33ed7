import { expect, test } from 'vitest';
import { markCode } from '../../src/markdown/keep-code-untranslated';

test.each([
  ['<p><code>mov</code></p>', '<p><code translate="no">mov</code></p>'],
  ['<pre\n  class="x">', '<pre translate="no"\n  class="x">'],
  [
    '<b onclick={() => ({ a: 1 > 0 })} class="grid mono">',
    '<b translate="no" onclick={() => ({ a: 1 > 0 })} class="grid mono">',
  ],
])('code is marked in %j', (markup, marked) => expect(markCode(markup)).toBe(marked));

test.each([
  '<p class="monologue"><b>a</b> class="mono"</p>',
  '<code translate="yes">a</code>',
  '<script>const tag = "<code>";</script><!-- <pre> -->',
  '<CodeText class="mono" /><preview>',
])('%j stays as it is', (markup) => expect(markCode(markup)).toBe(markup));
