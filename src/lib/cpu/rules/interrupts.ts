/** Delivering interrupts and exceptions. */
import { isCode, isConforming, isInterruptGate, isTrapGate, TASK_GATE } from '../../x86/descriptor';
import { FLAG_OF } from '../../x86/eflags';
import { BP, DB, DF, exceptionInfo, GP, NP, OF, type Severity } from '../../x86/exceptions';
import type { CpuState } from '../state/cpu-state';
import type { CheckOperand, Comparison } from './check';
import { cpl, dpl, ring, lookupContext, vector } from './entry-operands';
import {
  comparison,
  CONSTANT,
  flagOperand,
  hexOperand,
  inRegister,
  INSTRUCTION,
  mustBeClear,
  termOperand,
} from './operands';
import { defineRule, type Rule } from './rule';
import type { RuleId } from './sentences';
import { entryRule, inTable, ofKind, presentRule } from './descriptor-rules';
import type { OperandId } from './sentences/operands';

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
      hexOperand('last-byte', lastByteOf(number), 4, vector(cpu).source),
      '≤',
      hexOperand('idt-limit', cpu.idtr.limit, 4, inRegister('idtr', 'limit')),
      vector(cpu),
    ),
});

export const vectorInIdt = inTable(['vector-in-idt', GP, 'vol. 3, 6.10']);
export const idtEntryIsGate = ofKind(['idt-gate-type', GP, 'vol. 3, 6.11'], 'idt-gate', isIdtGate);
export const softwareInterruptPrivilege = entryRule(
  ['idt-gate-privilege', GP, 'vol. 3, 6.12.1.2'],
  (cpu, gate) => cpu.cpl <= gate.dpl,
  (cpu, gate) => comparison(cpl(cpu), '≤', dpl(cpu, gate), ...lookupContext(cpu, gate)),
);
export const idtGateIsPresent = presentRule(['idt-gate-present', NP, 'vol. 3, 6.10']);

export const v86HandlerNotConforming = ofKind(
  ['v86-handler-type', GP, 'vol. 3, 20.3.1.1'],
  'nonconforming-code',
  (kind) => isCode(kind) && !isConforming(kind),
);
export const v86HandlerInRing0 = entryRule(
  ['v86-handler-ring', GP, 'vol. 3, 20.3.1.1'],
  (_, code) => code.dpl === 0,
  (cpu, code) => comparison(dpl(cpu, code), '=', ring(0), ...lookupContext(cpu, code)),
);

export const noOverflow = defineRule({
  id: 'into-overflow',
  fault: OF,
  sdm: 'vol. 3, 6.15',
  holds: (cpu: CpuState) => !(cpu.eflags & FLAG_OF),
  compare: (cpu) =>
    mustBeClear(flagOperand('of', cpu.eflags & FLAG_OF, inRegister('eflags', 'of'))),
});

/** An instruction whose whole purpose is to raise its exception. */
function trapInstruction(
  id: RuleId,
  fault: number,
  mnemonic: OperandId,
  opcode: number,
): Rule<CpuState, [number]> {
  return defineRule({
    id,
    fault,
    sdm: 'vol. 2, INT n',
    holds: (_: CpuState, actual: number) => actual !== opcode,
    compare: (_, actual): Comparison =>
      comparison(
        hexOperand('opcode', actual, 2, INSTRUCTION),
        '≠',
        hexOperand(mnemonic, opcode, 2, CONSTANT),
      ),
  });
}

export const notInt3 = trapInstruction('breakpoint-instruction', BP, 'int3', 0xcc);
export const notInt1 = trapInstruction('debug-instruction', DB, 'int1', 0xf1);

/**
 * SDM vol. 3, table 6-5, as an order: an exception may interrupt the delivery of a milder one.
 * A benign exception may interrupt any but a double fault, so this rule is not checked for it.
 */
const RANKS: Record<Severity, number> = {
  benign: 0,
  contributory: 1,
  'page-fault': 2,
  'double-fault': 3,
};

export const severityOf = (number: number): Severity => exceptionInfo(number)?.severity ?? 'benign';

function ranked(number: number): CheckOperand {
  const severity = severityOf(number);
  return { ...termOperand(severity, RANKS[severity]), id: 'exception', parameter: number };
}

export const noDoubleFault = defineRule({
  id: 'double-fault',
  fault: DF,
  sdm: 'vol. 3, 6.15',
  holds: (_: CpuState, first: number, second: number) =>
    RANKS[severityOf(first)] < RANKS[severityOf(second)],
  compare: (_, first, second) => comparison(ranked(first), '<', ranked(second)),
});
