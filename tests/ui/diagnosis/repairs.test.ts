import { describe, expect, test } from 'vitest';
import { applyRepair } from '../../../src/lib/ui/diagnosis/apply-repair';
import { DIFF_SIGNS, repairDiff } from '../../../src/lib/ui/diagnosis/repair-diff';

/** The rows, with the marked part in braces. */
function diff(oldLine: string, text: string) {
  return repairDiff(oldLine, text).map(
    ({ kind, pieces: [before, changed, after] }) =>
      `${DIFF_SIGNS[kind]}${before}${changed && `{${changed}}`}${after}`,
  );
}

test.each([
  [
    'a whole number is marked',
    '  dw 39 ; limit',
    '  dw 47 ; limit',
    ['-dw {39} ; limit', '+dw {47} ; limit'],
  ],
  ['a shared digit is marked too', 'dw 0x1F', 'dw 0x2F', ['-dw {0x1F}', '+dw {0x2F}']],
  ['an addition marks only itself', 'push 8', 'push 8 | 3', ['-push 8', '+push 8{ | 3}']],
  ['a line before keeps the old one', '\tiret', '\tpop eax\n\tiret', ['+pop eax', ' iret']],
  ['a line after keeps the old one', 'a: cli', 'a: cli\n   cld', [' a: cli', '+   cld']],
  ['a removal has no new line', '  sti', '', ['-sti']],
  ['one line becomes two', 'a: ret', 'a: pop ax\nret', ['-a: ret', '+a: pop ax', '+ret']],
])('in a diff, %s', (_name, oldLine, text, rows) => {
  expect(diff(oldLine, text)).toEqual(rows);
});

describe('applying a repair', () => {
  const files = { 'a.asm': 'cli\niret\n', 'b.inc': 'nop', 'flat.inc': 'hlt' };
  const repair = { file: 'a.asm', line: 2, text: 'pop ax\niret' };

  function editorWith(texts: Record<string, string>) {
    return {
      texts,
      appliedRepair: undefined,
      textOf: (file: string) => texts[file],
      replaceAndRun: async (file: string, text: string) => !!(texts[file] = text),
    };
  }

  test('replaces the line, and keeps the old text for the undo', async () => {
    const editor = editorWith({ 'a.asm': files['a.asm'], 'b.inc': 'nop' });
    expect(await applyRepair(editor, { files }, repair)).toBeUndefined();
    expect(editor.texts['a.asm']).toBe('cli\npop ax\niret\n');
    expect(editor.appliedRepair).toMatchObject({ line: 2, before: 'cli\niret\n' });
  });

  test.each([
    [{ 'a.asm': '\ncli\niret\n' }, 'a.asm has changed since this run'],
    [{ 'a.asm': files['a.asm'], 'b.inc': 'sti' }, 'b.inc has changed since this run'],
    [{ 'b.inc': 'nop' }, 'a.asm is not one of your files'],
  ])('is refused for %j, and changes nothing', async (texts, reason) => {
    const editor = editorWith({ ...texts });
    expect(await applyRepair(editor, { files }, repair)).toContain(reason);
    expect([editor.texts, editor.appliedRepair]).toEqual([texts, undefined]);
  });
});
