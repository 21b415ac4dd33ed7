import { expect, test } from 'vitest';
import { codeExcerpt } from '../../../src/lib/ui/present/code-excerpt';
import { sessionOf } from '../hop-link/sessions';

const shown = (session, neighbours) =>
  codeExcerpt(session, neighbours).map(
    ({ place, tokens, isCurrent }) =>
      `${isCurrent ? '>' : ''}${place} ${tokens.map(({ text }) => text).join('')}`,
  );

test('the neighbours of the current line are the nearest lines that are not blank', () => {
  const session = sessionOf('nop\n\ninc ax\n\nhlt');
  session.step();
  expect(shown(session, 1)).toEqual(['2 nop', '>4 inc ax', '6 hlt']);
  expect(shown(session, 2)).toEqual(['1 org 0x100', '2 nop', '>4 inc ax', '6 hlt']);
});

test('code with no source is disassembled', () => {
  // 40h is INC AX, and 90h is NOP.
  const session = sessionOf('mov word [0x4000], 0x9040\njmp 0x4000');
  session.seek(2);
  expect(shown(session, 1)).toEqual([
    expect.stringMatching(/^>\w{4}:4000 inc ax$/),
    expect.stringMatching(/^\w{4}:4001 nop$/),
  ]);
});
