/** Flips each bit that a warm transfer depends on, one at a time: in memory, and in the registers. */
import type { Cpu } from '../../../src/lib/cpu/cpu';
import { ESP } from '../../../src/lib/cpu/state/registers';
import type { SegmentRegister } from '../../../src/lib/cpu/state/segment-register';
import { ALL_FLAGS } from '../../../src/lib/x86/eflags';
import { reloadAsSupervisor } from './obstacles/edits';
import type { Trial } from './trial';

type Flip = (cpu: Cpu, bit: number) => void;

const inSegment =
  (name: SegmentRegister['name'], field: 'base' | 'limit' | 'attributes'): Flip =>
  (cpu, bit) =>
    cpu[name].restore({ ...cpu[name].snapshot(), [field]: (cpu[name][field] ^ bit) >>> 0 });

const inTable =
  (name: 'gdtr' | 'idtr', field: 'base' | 'limit'): Flip =>
  (cpu, bit) => {
    cpu[name] = { ...cpu[name], [field]: (cpu[name][field] ^ bit) >>> 0 };
  };

const ALL = 0xffffffff;

/** Each register with the bits that it has, and the purpose of the accesses that depend on it. */
const REGISTERS: [name: string, bits: number, purpose: string, flip: Flip][] = [
  ['EFLAGS', ALL_FLAGS, 'fetch', (cpu, bit) => (cpu.eflags ^= bit)],
  ['ESP', ALL, 'stack', (cpu, bit) => (cpu.words[ESP] ^= bit)],
  ['the attributes of SS', 0x4006, 'stack', inSegment('ss', 'attributes')],
  ['the base in GDTR', ALL, 'descriptor', inTable('gdtr', 'base')],
  ['the limit in GDTR', 0xffff, 'descriptor', inTable('gdtr', 'limit')],
  ['the base in IDTR', ALL, 'idt', inTable('idtr', 'base')],
  ['the limit in IDTR', 0xffff, 'idt', inTable('idtr', 'limit')],
  ['the base in LDTR', ALL, 'ldt', inSegment('ldtr', 'base')],
  ['the limit in LDTR', ALL, 'ldt', inSegment('ldtr', 'limit')],
  ['the base in TR', ALL, 'tss', inSegment('tr', 'base')],
  ['the limit in TR', ALL, 'tss', inSegment('tr', 'limit')],
  ['the type in TR', 0xa, 'tss', inSegment('tr', 'attributes')],
];

const bitsOf = (mask: number) =>
  Array.from({ length: 32 }, (_, n) => n).filter((n) => (mask >>> n) & 1);

function flipRegisters(cpu: Cpu, trial: Trial) {
  const purposes = new Set<string>(trial.accesses.map(({ purpose }) => purpose));
  if (trial.accesses.some(({ linear }) => linear === cpu.ldtr.base)) purposes.add('ldt');
  for (const [name, bits, purpose, flip] of REGISTERS) {
    for (const bit of purposes.has(purpose) ? bitsOf(bits) : []) {
      trial.tryWith(
        () => `bit ${bit} of ${name} flipped`,
        () => flip(cpu, 1 << bit),
      );
    }
  }
}

/** The descriptors, gates, stack pointers, parameters and return frames that the step reads. */
function flipWhatIsRead({ memory }: Cpu, trial: Trial) {
  for (const { physical, size, write: isWrite, purpose } of trial.accesses) {
    for (let bit = 0; bit < size * 8 && !isWrite && purpose !== 'fetch'; bit++) {
      const address = physical + (bit >> 3);
      trial.tryWith(
        () => `bit ${bit} of the ${purpose} access at ${physical.toString(16)}h flipped`,
        (write) => write(address, 1, memory.read(address, 1) ^ (1 << (bit & 7))),
      );
    }
  }
}

/** The flags and the low frame bits of each page entry, with the TLB filled again by ring 0. */
function flipPageEntries(cpu: Cpu, trial: Trial) {
  const pages = trial.accesses.flatMap((access) => access.pages);
  const entries = pages.flatMap(({ entries }) => entries.map(({ address }) => address));
  for (const address of new Set(entries)) {
    for (const bit of bitsOf(0x8003_f1ff)) {
      trial.tryWith(
        () => `bit ${bit} of the page entry at ${address.toString(16)}h flipped`,
        (write) => {
          write(address, 4, cpu.memory.read(address, 4) ^ (1 << bit));
          for (const { linear } of pages) reloadAsSupervisor(cpu, linear);
        },
      );
    }
  }
}

export function flipEveryBit(trial: Trial, cpu: Cpu) {
  flipRegisters(cpu, trial);
  flipWhatIsRead(cpu, trial);
  flipPageEntries(cpu, trial);
}
