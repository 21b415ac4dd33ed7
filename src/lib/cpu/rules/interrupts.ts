/** Delivering interrupts and exceptions. */
import { isCode, isConforming, isInterruptGate, isTrapGate, TASK_GATE } from '../../x86/descriptor';
import { FLAG_OF } from '../../x86/eflags';
import {
  BP,
  DB,
  DF,
  exceptionInfo,
  exceptionText,
  GP,
  NP,
  OF,
  type Severity,
} from '../../x86/exceptions';
import type { CpuState } from '../state/cpu-state';
import type { Comparison, Operand } from '../trace';
import { cpl, dpl, ring, route, vector } from './entry-operands';
import {
  bit,
  comparison,
  CONSTANT,
  hexadecimal,
  inRegister,
  INSTRUCTION,
  mustBeClear,
  worded,
} from './operands';
import { defineRule, type Rule } from './rule';
import type { RuleId } from './sentences';
import { entryRule, inTable, ofKind, present } from './shapes';

export const VECTOR_SIZE = 4;

const isIdtGate = (kind: number): boolean =>
  isInterruptGate(kind) || isTrapGate(kind) || kind === TASK_GATE;
const lastByteOf = (number: number): number => (number + 1) * VECTOR_SIZE - 1;

export const vectorInVectorTable = defineRule({
  id: 'real-vector-in-table',
  fault: GP,
  sdm: 'vol. 3, 20.1.4',
  holds: (cpu: CpuState, number: number) => lastByteOf(number) <= cpu.idtr.limit,
  compare: (cpu, number) =>
    comparison(
      hexadecimal('last byte', lastByteOf(number), 4, vector(cpu).source),
      '≤',
      hexadecimal('IDT limit', cpu.idtr.limit, 4, inRegister('idtr', 'limit')),
      vector(cpu),
    ),
});

export const vectorInIdt = inTable(['vector-in-idt', GP, 'vol. 3, 6.10']);
export const idtEntryIsGate = ofKind(
  ['idt-gate-type', GP, 'vol. 3, 6.11'],
  'an interrupt, trap or task gate',
  isIdtGate,
);
export const softwareInterruptPrivilege = entryRule(
  ['idt-gate-privilege', GP, 'vol. 3, 6.12.1.2'],
  (cpu, gate) => cpu.cpl <= gate.dpl,
  (cpu, gate) => comparison(cpl(cpu), '≤', dpl(cpu, gate), ...route(cpu, gate)),
);
export const idtGateIsPresent = present(['idt-gate-present', NP, 'vol. 3, 6.10']);

export const v86HandlerNotConforming = ofKind(
  ['v86-handler-type', GP, 'vol. 3, 20.3.1.1'],
  'nonconforming code',
  (kind) => isCode(kind) && !isConforming(kind),
);
export const v86HandlerInRing0 = entryRule(
  ['v86-handler-ring', GP, 'vol. 3, 20.3.1.1'],
  (_, code) => code.dpl === 0,
  (cpu, code) => comparison(dpl(cpu, code), '=', ring(0), ...route(cpu, code)),
);

export const noOverflow = defineRule({
  id: 'into-overflow',
  fault: OF,
  sdm: 'vol. 3, 6.15',
  holds: (cpu: CpuState) => !(cpu.eflags & FLAG_OF),
  compare: (cpu) => mustBeClear(bit('OF', cpu.eflags & FLAG_OF, inRegister('eflags', 'of'))),
});

/** An instruction whose whole purpose is to raise its exception. */
function trapInstruction(
  id: RuleId,
  fault: number,
  mnemonic: string,
  opcode: number,
): Rule<CpuState, [number]> {
  return defineRule({
    id,
    fault,
    sdm: 'vol. 2, INT n',
    holds: (_: CpuState, actual: number) => actual !== opcode,
    compare: (_, actual): Comparison =>
      comparison(
        hexadecimal('opcode', actual, 2, INSTRUCTION),
        '≠',
        hexadecimal(mnemonic, opcode, 2, CONSTANT),
      ),
  });
}

export const notInt3 = trapInstruction('breakpoint-instruction', BP, 'INT3', 0xcc);
export const notInt1 = trapInstruction('debug-instruction', DB, 'INT1', 0xf1);

/**
 * SDM vol. 3, table 6-5, as an order: an exception may interrupt the delivery of a milder one.
 * A benign exception may interrupt any but a double fault, and is not put to this rule.
 */
const RANKS: Record<Severity, number> = {
  benign: 0,
  contributory: 1,
  'page-fault': 2,
  'double-fault': 3,
};

export const severityOf = (number: number): Severity => exceptionInfo(number)?.severity ?? 'benign';

function ranked(number: number): Operand {
  const severity = severityOf(number);
  return worded(
    exceptionText(number),
    RANKS[severity],
    `(${severity.replace('-', ' ')})`,
    CONSTANT,
  );
}

export const noDoubleFault = defineRule({
  id: 'double-fault',
  fault: DF,
  sdm: 'vol. 3, 6.15',
  holds: (_: CpuState, first: number, second: number) =>
    RANKS[severityOf(first)] < RANKS[severityOf(second)],
  compare: (_, first, second) => comparison(ranked(first), '<', ranked(second)),
});
