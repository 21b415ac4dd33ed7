/** CPUID, the time-stamp counter and the model-specific registers (SDM vol. 4, "MSRs in the P6 Family"). */
import { CR4_PCE, CR4_TSD } from '../../x86/control-registers';
import { joinDoublewords, splitDoublewords } from '../../x86/field';
import { hex } from '../../x86/hex';
import type { CpuState } from '../state/cpu-state';
import type { Handlers } from '../state/handler';
import * as rules from '../rules/system';
import { PROCESSOR_SIGNATURE } from '../state/snapshot';
import { requireRing0 } from './control-registers';
import { readCounter, selectEvent, writeCounter } from './counters';

interface ModelSpecificRegister {
  read(cpu: CpuState): bigint;
  /** Only the time-stamp counter keeps any of the high half. */
  write(cpu: CpuState, low: number, high: number): void;
  /** Setting a bit of the high half faults, where otherwise it is dropped. */
  readonly highIsReserved?: boolean;
}

const timeStamp: ModelSpecificRegister = {
  read: (cpu) =>
    BigInt.asUintN(
      64,
      BigInt(cpu.bus.clock()) + joinDoublewords(cpu.tscOffset.low, cpu.tscOffset.high),
    ),
  write(cpu, low, high) {
    cpu.tscOffset = splitDoublewords(joinDoublewords(low, high) - BigInt(cpu.bus.clock()));
  },
};

function plain(field: 'sysenterCs' | 'sysenterEsp' | 'sysenterEip'): ModelSpecificRegister {
  return { read: (cpu) => BigInt(cpu[field]), write: (cpu, low) => void (cpu[field] = low) };
}

function counter(index: number): ModelSpecificRegister {
  return {
    read: (cpu) => BigInt(readCounter(cpu, index)),
    write: (cpu, low) => writeCounter(cpu, index, low),
  };
}

function eventSelect(index: number): ModelSpecificRegister {
  return {
    read: (cpu) => BigInt(cpu.counters[index].select),
    write: (cpu, low) => selectEvent(cpu, index, low),
    highIsReserved: true,
  };
}

const REGISTERS = new Map<number, ModelSpecificRegister>([
  [0x010, timeStamp],
  [0x0c1, counter(0)],
  [0x0c2, counter(1)],
  [0x174, plain('sysenterCs')],
  [0x175, plain('sysenterEsp')],
  [0x176, plain('sysenterEip')],
  [0x186, eventSelect(0)],
  [0x187, eventSelect(1)],
]);

/** The bits of EDX in CPUID leaf 1, for what this processor really does. */
const FEATURES = {
  fpu: 0,
  vme: 1,
  de: 2,
  pse: 3,
  tsc: 4,
  msr: 5,
  pae: 6,
  cx8: 8,
  sep: 11,
  pge: 13,
  cmov: 15,
  pse36: 17,
  mmx: 23,
};

function fourLetters(text: string): number {
  return [...text].reduceRight((value, letter) => (value << 8) | letter.charCodeAt(0), 0);
}

/** EAX, EBX, ECX and EDX by leaf. Leaf 2 lists caches, and there are none. */
const CPUID_LEAVES = [
  [2, fourLetters('Genu'), fourLetters('ntel'), fourLetters('ineI')],
  [PROCESSOR_SIGNATURE, 0, 0, Object.values(FEATURES).reduce((bits, bit) => bits | (1 << bit), 0)],
  [1, 0, 0, 0],
];

function chosenRegister(cpu: CpuState): ModelSpecificRegister {
  requireRing0(cpu);
  const register = REGISTERS.get(cpu.ecx);
  if (!register) throw rules.msrExists.violation(cpu, false, cpu.ecx);
  rules.msrExists.enforce(cpu, true, cpu.ecx);
  return register;
}

function answer(cpu: CpuState, value: bigint): void {
  ({ low: cpu.eax, high: cpu.edx } = splitDoublewords(value));
}

export const MODEL_SPECIFIC_HANDLERS: Handlers = {
  cpuid(cpu) {
    // A leaf past the last one gives the last one.
    [cpu.eax, cpu.ebx, cpu.ecx, cpu.edx] = CPUID_LEAVES[Math.min(cpu.eax, CPUID_LEAVES.length - 1)];
  },
  rdtsc(cpu) {
    if (cpu.cr4 & CR4_TSD) rules.timeStampPrivilege.enforce(cpu);
    answer(cpu, timeStamp.read(cpu));
  },
  rdpmc(cpu) {
    if (!(cpu.cr4 & CR4_PCE)) rules.counterPrivilege.enforce(cpu);
    rules.counterExists.enforce(cpu, cpu.ecx);
    answer(cpu, BigInt(readCounter(cpu, cpu.ecx)));
  },
  rdmsr: (cpu) => answer(cpu, chosenRegister(cpu).read(cpu)),
  wrmsr(cpu) {
    const register = chosenRegister(cpu);
    if (register.highIsReserved) rules.msrHasNoReservedBits.enforce(cpu, cpu.edx);
    const before = splitDoublewords(register.read(cpu)).low;
    register.write(cpu, cpu.eax, cpu.edx);
    cpu.trace?.push({
      kind: 'system-register',
      register: `msr${hex(cpu.ecx).toLowerCase()}`,
      before,
      after: cpu.eax,
      limit: null,
    });
  },
};
