import { expect, test } from 'vitest';
import { programListing } from '../../src/lib/ui/lesson/program-listing';

test('lines are numbered and coloured, and markup in the source stays text', () => {
  const html = programListing('nop\n; <b>&amp;\n\n', 'nasm');
  expect(html.match(/data-line="\d+"/g)).toEqual(['data-line="1"', 'data-line="2"']);
  expect(html).toContain('<span style="color:var(--code-keyword)">nop</span>');
  expect(html).toContain('; &lt;b>&amp;amp;');
});
