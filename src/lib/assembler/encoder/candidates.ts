/** The forms that each mnemonic may stand for, in order of preference. */
import { ALIASES } from '../../x86/opcodes/aliases';
import { FORMS, parseRow, type Form } from '../../x86/opcodes/forms';
import type { Prefixes } from '../instruction';

export interface Candidate {
  form: Form;
  /** The operand size in bytes, where the mnemonic names it: `pushad`. */
  operandSize?: number;
  /** Prefixes that the mnemonic implies: `fstsw` waits, `jecxz` has a 32-bit address size. */
  implied?: Pick<Prefixes, 'wait' | 'repeat' | 'addressSize'>;
}

/**
 * Other ways to write the instructions of the opcode table, and a few that only other processors
 * have.
 */
const SHORTHANDS = `
test Gb,Eb 84
test Gv,Ev 85
xchg Eb,Gb 86 lock
xchg Ev,Gv 87 lock
mov Sw,Rd 8e
lar Gv,Rd 0f02
lsl Gv,Rd 0f03
aam - d4 0a
aad - d5 0a
lods Xb ac
lods Xv ad
stos Yb aa
stos Yv ab
scas Yb ae
scas Yv af
xlat Xb d7
mov Rd,Td 0f24
mov Td,Rd 0f26
ud0 - 0fff
ud1 - 0fb9
ud1 Gv,Ev 0fb9
loadall - 0f07
loadall286 - 0f05
fxsave M 0fae /0
fxrstor M 0fae /1
fxch ST0,STi d9 /1
fxch STi,ST0 d9 /1`;

const POPPED_WHEN_BARE = /^f(add|mul|subr?|divr?)$/;

function spelled(form: Form, mnemonic: string, operands: Form['operands']): Form {
  return { ...form, mnemonic, operands };
}

/** ST0 may be left out, and then ST1 too: `fadd st2`, `fxch`. A bare `fadd` pops. */
function x87Shorthands(form: Form): Form[] {
  const register = form.operands.find((operand) => operand.addressing === 'STi');
  if (!register || form.digit === undefined) return [];
  const { mnemonic } = form;
  const withOne = form.operands.length === 2 ? [spelled(form, mnemonic, [register])] : [];
  if (POPPED_WHEN_BARE.test(mnemonic)) return form.operands[0] === register ? [] : withOne;
  const bare = { ...spelled(form, mnemonic, []), fixedModRm: 0xc1 | (form.digit << 3) };
  const unpopped = mnemonic.slice(0, -1);
  return [
    ...withOne,
    bare,
    ...(POPPED_WHEN_BARE.test(unpopped) ? [spelled(bare, unpopped, [])] : []),
  ];
}

function buildCandidates(): Map<string, Candidate[]> {
  const table = new Map<string, Candidate[]>();
  const add = (name: string, candidate: Candidate): void => {
    table.set(name, [...(table.get(name) ?? []), candidate]);
  };
  const derive = (name: string, from: string, change: Partial<Candidate>): void => {
    const forms = table.get(from) ?? [];
    table.set(
      name,
      forms.map((candidate) => ({ ...candidate, ...change })),
    );
  };
  const shorthands = SHORTHANDS.trim()
    .split('\n')
    .flatMap((row) => parseRow(row, 'integer'));
  for (const form of [...FORMS, ...shorthands, ...FORMS.flatMap(x87Shorthands)]) {
    const { mnemonic, spellings } = form;
    if (!spellings.includes(mnemonic)) add(mnemonic, { form });
    spellings.forEach((name, index) => {
      const operandSize = spellings.length === 2 ? 2 << index : undefined;
      add(name, { form: spelled(form, name, []), operandSize });
    });
  }
  for (const [alias, name] of ALIASES) derive(alias, name, {});
  for (const name of ['ret', 'retn', 'retf']) {
    derive(`${name}w`, name, { operandSize: 2 });
    derive(`${name}d`, name, { operandSize: 4 });
  }
  for (const name of 'stenv stcw save stsw eni disi clex init'.split(' ')) {
    derive(`f${name}`, `fn${name}`, { implied: { wait: true } });
  }
  derive('jecxz', 'jcxz', { implied: { addressSize: 32 } });
  derive('jcxz', 'jcxz', { implied: { addressSize: 16 } });
  derive('pause', 'nop', { implied: { repeat: 'rep' } });
  return table;
}

export const CANDIDATES: ReadonlyMap<string, readonly Candidate[]> = buildCandidates();

/** Whether a lower-case word names an instruction. */
export function isMnemonic(word: string): boolean {
  return CANDIDATES.has(word);
}
