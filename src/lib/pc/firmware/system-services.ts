/** INT 15h: memory sizes, A20, the switch to protected mode, and the description of this PC. */
import * as BDA from './bda';
import type { ServiceCall, Service } from './call';
import { setEvent, wait } from './clock-services';
import { BASE_MEMORY_KB, wordBytes } from './data-area';
import { CONFIGURATION_TABLE, ROM_START, ROUTINE, SWITCH_SELECTORS } from './rom';
import { initialisePics } from './start-up';

const MEGABYTE = 0x100000;
const SMAP = 0x534d4150;
const MAP_ENTRY_SIZE = 20;
const USABLE = 1;
const RESERVED = 2;
const NOT_SUPPORTED = 0x86;
const READABLE_CODE = 0x9b;

function extendedKb(call: ServiceCall): number {
  return (call.cpu.memory.size - MEGABYTE) / 1024;
}

export function refuseSystemFunction(call: ServiceCall): void {
  call.returnStatus(NOT_SUPPORTED);
}

function refuse(call: ServiceCall): void {
  call.unsupportedSubfunction();
  refuseSystemFunction(call);
}

function memoryMap(call: ServiceCall): void {
  const { cpu } = call;
  const ranges = [
    [0, BASE_MEMORY_KB * 1024, USABLE],
    [BASE_MEMORY_KB * 1024, 1024, RESERVED],
    [ROM_START, MEGABYTE - ROM_START, RESERVED],
    [MEGABYTE, extendedKb(call) * 1024, USABLE],
  ];
  const valid = cpu.edx === SMAP && cpu.ebx < ranges.length && cpu.ecx >= MAP_ENTRY_SIZE;
  if (!valid) return refuseSystemFunction(call);
  call.returnCarry(false);
  const [base, length, type] = ranges[cpu.ebx];
  [base, 0, length, 0, type].forEach((value, index) => {
    call.write(call.pointer('es', 'di', index * 4), 4, value);
  });
  cpu.eax = SMAP;
  cpu.ecx = MAP_ENTRY_SIZE;
  cpu.ebx = (cpu.ebx + 1) % ranges.length;
}

function memorySizes(call: ServiceCall): void {
  if (call.get('al') === 0x20) return memoryMap(call);
  if (call.get('al') !== 0x01) return refuse(call);
  for (const register of ['ax', 'cx'] as const) call.set(register, extendedKb(call));
  for (const register of ['bx', 'dx'] as const) call.set(register, 0);
  call.returnCarry(false);
}

function gateA20(call: ServiceCall): void {
  const { memory } = call.cpu;
  const action = call.get('al');
  if (action > 3) return refuse(call);
  if (action <= 1) memory.a20 = action === 1;
  if (action === 2) call.set('al', Number(memory.a20));
  // A20 can be switched in both ways: through the 8042 and through port 92h.
  if (action === 3) call.set('bx', 3);
  call.returnStatus(0);
}

/** Copies CX words between the bases of entries 2 and 3 of the descriptor table at ES:SI. */
function moveBlock(call: ServiceCall): void {
  const { memory } = call.cpu;
  const [from, to] = [0x10, 0x18].map((entry) => {
    const descriptor = call.pointer('es', 'si', entry);
    return (call.read(descriptor + 2, 4) & 0xffffff) + call.read(descriptor + 7) * 0x1000000;
  });
  const length = call.get('cx') * 2;
  for (let index = 0; index < length; index++)
    memory.write(to + index, 1, memory.readData(from + index, 1));
  call.writes.push({ physical: to, length });
  call.returnStatus(0);
}

/**
 * Enters protected mode with the descriptor table at ES:SI. IRQ 0 gets the vector in BH and IRQ 8
 * that in BL, and every IRQ is masked. The routine in ROM makes the switch itself.
 */
function enterProtectedMode(call: ServiceCall): void {
  const { bios, cs } = SWITCH_SELECTORS;
  const descriptor = wordBytes(0xffff, ROM_START, (READABLE_CODE << 8) | (ROM_START >> 16), 0);
  call.writeBytes(call.pointer('es', 'si', bios), descriptor);
  call.write(call.pointer('ss', 'sp', 2), 2, cs);
  call.cpu.memory.a20 = true;
  initialisePics(call.machine, [call.get('bh'), call.get('bl')], [0xff, 0xff]);
  call.jumpTo(ROUTINE.protectedMode);
}

/** The BIOS calls these only so that an operating system can hook them. */
const doNothing: Service = (call) => call.returnStatus(0);

export const SYSTEM_FUNCTIONS: Record<number, Service> = {
  0x24: gateA20,
  // CF tells INT 9 to go on with the scan code.
  0x4f: (call) => call.returnCarry(true),
  0x80: doNothing,
  0x81: doNothing,
  0x82: doNothing,
  0x83: (call) => (call.get('al') > 1 ? refuse(call) : setEvent(call)),
  0x86: wait,
  0x87: moveBlock,
  0x88: (call) => {
    call.set('ax', extendedKb(call));
    call.returnCarry(false);
  },
  0x89: enterProtectedMode,
  0x90: doNothing,
  0x91: doNothing,
  0xc0: (call) => {
    call.returnPointer('bx', CONFIGURATION_TABLE);
    call.returnStatus(0);
  },
  0xc1: (call) => {
    call.cpu.es.loadReal(call.read(BDA.extendedArea, 2));
    call.returnCarry(false);
  },
  0xe8: memorySizes,
};
