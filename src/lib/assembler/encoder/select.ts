/** Chooses among the forms of a mnemonic. */
import type { Form } from '../../x86/opcodes/forms';
import type { ImmediateOperand, ResolvedOperand } from '../instruction';
import type { Bits, Dialect } from '../program';
import { CANDIDATES, type Candidate } from './candidates';
import { explainMismatch, sizeNotGiven, type EncodingProblem } from './explain';
import { matchForm, mayFit, type FormMatch } from './match';

export interface EncodingContext {
  bits: Bits;
  /** The offset of the instruction's first byte. It counts from the same base as jump targets. */
  address: number;
  /** Where two encodings do the same, each dialect gets the one that its own assembler writes. */
  dialect: Dialect;
  /** Before the 386 a conditional jump is short, so a long one becomes a jump around a `jmp`. */
  before386?: boolean;
}

export const SHORT_JUMP_LENGTH = 2;

export function isShortReach(displacement: number): boolean {
  return displacement >= -128 && displacement <= 127;
}

/** Whether a jump that has both forms takes the short one. `end` is where that would end. */
function jumpsShort(target: ImmediateOperand, end: number): boolean {
  if (target.distance === 'short') return true;
  if (target.strict || target.elsewhere) return false;
  return target.value.unknown === true || isShortReach(target.value.number - end);
}

/** TASM puts a destination register in the reg field, and gives AX its own opcodes. */
function tasmPrefers({ operands }: Form, operandSize: number): boolean {
  return operands[0]?.addressing === 'G' || (operands[0]?.code === 'eAX' && operandSize === 2);
}

/** The index of a memory operand that has no size written, or -1. */
function unsizedMemory(operands: ResolvedOperand[]): number {
  const isSized = operands.some(
    (operand) => operand.kind === 'memory' && operand.size !== undefined,
  );
  return isSized ? -1 : operands.findIndex(({ kind }) => kind === 'memory');
}

/** The candidates that the operands so far leave, and by its name or kind what the next one leaves. */
interface Shortlist {
  candidates: readonly Candidate[];
  next: Map<string, Shortlist>;
}

/** These are made as they are needed. They spare trying all the forms of MOV for every MOV. */
const SHORTLISTS = new Map<string, Shortlist>();

function shortlist(
  mnemonic: string,
  all: readonly Candidate[],
  operands: ResolvedOperand[],
): readonly Candidate[] {
  let list = SHORTLISTS.get(mnemonic);
  if (!list) SHORTLISTS.set(mnemonic, (list = { candidates: all, next: new Map() }));
  for (let at = 0; at < operands.length && list.candidates.length > 1; at++) {
    const operand = operands[at];
    const key = operand.kind === 'register' ? operand.register.name : operand.kind;
    let next: Shortlist | undefined = list.next.get(key);
    if (!next) {
      const candidates: Candidate[] = list.candidates.filter(
        ({ form }) => at < form.operands.length && mayFit(operand, form.operands[at]),
      );
      list.next.set(key, (next = { candidates, next: new Map() }));
    }
    list = next;
  }
  return list.candidates;
}

export function selectForm(
  mnemonic: string,
  operands: ResolvedOperand[],
  prefixLength: number,
  context: EncodingContext,
): FormMatch | EncodingProblem {
  const { bits, dialect } = context;
  const candidates: readonly Candidate[] | undefined = CANDIDATES.get(mnemonic);
  if (!candidates) return { message: `${mnemonic} is not an instruction` };
  const matches: FormMatch[] = [];
  for (const candidate of shortlist(mnemonic, candidates, operands)) {
    const found = matchForm(candidate, operands, bits / 8);
    if (found) matches.push(found);
  }
  if (matches.length === 0) return explainMismatch({ mnemonic, operands, candidates, dialect });

  const [first] = matches;
  const unsized = unsizedMemory(operands);
  if (
    unsized >= 0 &&
    matches.some(({ memorySize }) => memorySize === 0 || memorySize !== first.memorySize)
  ) {
    return sizeNotGiven(
      matches.flatMap(({ memorySize }) => memorySize ?? []),
      unsized,
      dialect,
    );
  }
  const [target] = operands;
  if (
    target?.kind === 'immediate' &&
    matches.length > 1 &&
    first.candidate.form.operands[0].code === 'Jb'
  ) {
    return jumpsShort(target, context.address + prefixLength + SHORT_JUMP_LENGTH)
      ? first
      : matches[1];
  }
  if (dialect === 'nasm' || first.candidate.form.operands[1]?.addressing === 'O') return first;
  return (
    matches.find(({ candidate, operandSize }) => tasmPrefers(candidate.form, operandSize)) ?? first
  );
}
