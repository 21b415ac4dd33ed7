import { expect, test } from 'vitest';
import { syntaxTokens } from '../../src/lib/ui/editor/syntax';
import { highlight } from '../../src/markdown/highlight';

const CASES = [
  [
    'nasm',
    'go: mov eax, [es:0x10] ; a "b"',
    'label go|keyword mov|register eax|register es|number 0x10|comment ; a "b"',
  ],
  ['nasm', '%include "a;b.inc"', 'directive %include|string "a;b.inc"'],
  ['nasm', '  rep stosd', 'keyword rep|keyword stosd'],
  ['nasm', 'X equ 5', 'label X|directive equ|number 5'],
  ['tasm', 'Main PROC FAR', 'label Main|directive PROC|directive FAR'],
  ['tasm', '  .386p', 'directive .386p'],
  ['tasm', ' MOV AX, OFFSET ax2 + 0FFh', 'keyword MOV|register AX|directive OFFSET|number 0FFh'],
] as const;

test.each(CASES)('%s: shiki and the source panel agree on %s', (dialect, line, expected) => {
  const tokens = syntaxTokens(line, dialect);
  expect(tokens.map(({ text }) => text).join('')).toBe(line);
  const coloured = tokens.filter(({ kind }) => kind).map(({ kind, text }) => `${kind} ${text}`);
  expect(coloured.join('|')).toBe(expected);

  const spans = [...highlight(line, dialect).matchAll(/--code-(\w+)\)">\s*([^<]*)/g)];
  const words = (pairs: string[][]) =>
    pairs.flatMap(([kind, text]) => text.split(' ').map((word) => kind + word));
  expect(words(spans.map(([, kind, text]) => [kind, text]))).toEqual(
    words(tokens.filter(({ kind }) => kind).map(({ kind, text }) => [kind!, text])),
  );
});
