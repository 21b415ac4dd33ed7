import { expect, test } from 'vitest';
import { assembleText } from '../../../src/lib/assembler/assemble';
import { formatDiagnostic } from '../../../src/lib/assembler/diagnostics';
import { CANDIDATES } from '../../../src/lib/assembler/encoder/candidates';
import { FORMS } from '../../../src/lib/x86/opcodes/forms';
import { digest, FILES, nasmCases } from './cases';
import recorded from './recorded.json';

const cases = nasmCases();
const expected: Record<string, string> = recorded;

test('every case is recorded, and NASM refused none but random section layouts', () => {
  expect(Object.keys(expected)).toEqual([...cases.keys()]);
  const refused = Object.keys(expected).filter((name) => expected[name] === 'refused');
  expect(refused.filter((name) => !name.startsWith('sections'))).toEqual([]);
});

test('the cases reach every form of the opcode table', () => {
  const isReached = ({ mnemonic, spellings, opcode }: (typeof FORMS)[number]) =>
    [mnemonic, ...spellings].some(
      (name) =>
        cases.has(`form ${name}`) &&
        CANDIDATES.get(name)?.some(({ form }) => form.opcode === opcode),
    );
  expect(FORMS.filter((form) => !isReached(form))).toEqual([]);
});

test.each([...cases.keys()].filter((name) => expected[name] !== 'refused'))(
  'same bytes as NASM: %s',
  (name) => {
    const { program, diagnostics } = assembleText(cases.get(name)!, {
      dialect: 'nasm',
      readFile: (file) => FILES[file],
    });
    expect(program ? digest(program.bytes) : diagnostics.map(formatDiagnostic)).toBe(
      expected[name],
    );
  },
);
