/** Decimal arithmetic (SDM vol. 1, 5.1.3). */
import type { CpuState } from '../../state/cpu-state';
import { NIBBLE_CARRY, auxiliaryCarry, carriesFor, carry } from '../../state/flags';
import type { Handler, Handlers } from '../../state/handler';
import { CARRIES, EAX } from '../../state/registers';
import { divisorNotZero } from '../../rules/instructions';
import { logical, spareBits } from './alu';

function setFlags(cpu: CpuState, al: number, cf: boolean, af: boolean): void {
  logical(cpu.words, al, spareBits(1));
  cpu.words[CARRIES] = carriesFor(Number(cf), 0) | (af ? NIBBLE_CARRY : 0);
}

function lowDigitOverflowed(cpu: CpuState, al: number): boolean {
  return (al & 0xf) > 9 || auxiliaryCarry(cpu.words) === 1;
}

/** DAA and DAS. `direction` is 1 after an addition and -1 after a subtraction. */
function adjustPacked(direction: number): Handler {
  return (cpu) => {
    const al = cpu.getRegister(EAX, 1);
    const low = lowDigitOverflowed(cpu, al);
    const high = al > 0x99 || carry(cpu.words) === 1;
    const partly = al + (low ? 6 * direction : 0);
    const result = partly + (high ? 0x60 * direction : 0);
    cpu.setRegister(EAX, 1, result);
    setFlags(cpu, result, high || partly < 0, low);
  };
}

/** AAA and AAS. */
function adjustUnpacked(direction: number): Handler {
  return (cpu) => {
    const ax = cpu.getRegister(EAX, 2);
    const overflowed = lowDigitOverflowed(cpu, ax);
    const result = (ax + (overflowed ? 0x106 * direction : 0)) & 0xff0f;
    cpu.setRegister(EAX, 2, result);
    setFlags(cpu, result, overflowed, overflowed);
  };
}

export const DECIMAL: Handlers = {
  daa: adjustPacked(1),
  das: adjustPacked(-1),
  aaa: adjustUnpacked(1),
  aas: adjustUnpacked(-1),

  aam(cpu, { operands: [{ value: base }] }) {
    divisorNotZero.enforce(cpu, base);
    const al = cpu.getRegister(EAX, 1);
    cpu.setRegister(EAX, 2, (Math.trunc(al / base) << 8) | (al % base));
    setFlags(cpu, al % base, false, false);
  },

  aad(cpu, { operands: [{ value: base }] }) {
    const ax = cpu.getRegister(EAX, 2);
    const al = ((ax >> 8) * base + ax) & 0xff;
    cpu.setRegister(EAX, 2, al);
    setFlags(cpu, al, false, false);
  },
};
