/** INT 15h: memory sizes, A20 and waiting. INT 8 and INT 1Ah: the time. */
import { hex16 } from '../../x86/hex';
import { STEPS_PER_SECOND } from '../clock';
import { toBcd } from '../devices/device';
import type { Call, Service } from './call';
import { BASE_MEMORY_KB, BDA } from './data-area';
import { ROM_START } from './rom';

export const TICKS_PER_DAY = 0x1800b0;
const MEGABYTE = 0x100000;
const SMAP = 0x534d4150;
const MAP_ENTRY_SIZE = 20;
const USABLE = 1;
const RESERVED = 2;
const NOT_SUPPORTED = 0x86;

function extendedKb(call: Call): number {
  return (call.cpu.memory.size - MEGABYTE) / 1024;
}

function refuse(call: Call): void {
  call.unsupported(`with AX = ${hex16(call.get('ax'))}h`);
  call.set('ah', NOT_SUPPORTED);
}

function memoryMap(call: Call): void {
  const { cpu } = call;
  const ranges = [
    [0, BASE_MEMORY_KB * 1024, USABLE],
    [BASE_MEMORY_KB * 1024, 1024, RESERVED],
    [ROM_START, MEGABYTE - ROM_START, RESERVED],
    [MEGABYTE, extendedKb(call) * 1024, USABLE],
  ];
  const valid = cpu.edx === SMAP && cpu.ebx < ranges.length && cpu.ecx >= MAP_ENTRY_SIZE;
  call.returnCarry(!valid);
  if (!valid) return call.set('ah', NOT_SUPPORTED);
  const [base, length, type] = ranges[cpu.ebx];
  [base, 0, length, 0, type].forEach((value, index) => {
    call.write(call.pointer('es', 'di', index * 4), 4, value);
  });
  cpu.eax = SMAP;
  cpu.ecx = MAP_ENTRY_SIZE;
  cpu.ebx = (cpu.ebx + 1) % ranges.length;
}

function memorySizes(call: Call): void {
  if (call.get('al') === 0x20) return memoryMap(call);
  if (call.get('al') !== 0x01) return refuse(call);
  for (const register of ['ax', 'cx'] as const) call.set(register, extendedKb(call));
  for (const register of ['bx', 'dx'] as const) call.set(register, 0);
  call.returnCarry(false);
}

function gateA20(call: Call): void {
  const { memory } = call.cpu;
  const action = call.get('al');
  if (action > 3) return refuse(call);
  if (action <= 1) memory.a20 = action === 1;
  if (action === 2) call.set('al', Number(memory.a20));
  // Both ways are there: the 8042 and port 92h.
  if (action === 3) call.set('bx', 3);
  call.set('ah', 0);
  call.returnCarry(false);
}

/** Waits CX:DX microseconds, and on to the next interrupt. */
function wait(call: Call): void {
  const { time, firmware } = call.machine;
  const microseconds = call.get('cx') * 0x10000 + call.get('dx');
  firmware.state.waitsUntil ??= time + (microseconds * STEPS_PER_SECOND) / 1e6;
  if (time < firmware.state.waitsUntil) return call.retry();
  firmware.state.waitsUntil = undefined;
  call.returnCarry(false);
}

/** Copies CX words between the bases of entries 2 and 3 of the descriptor table at ES:SI. */
function moveBlock(call: Call): void {
  const { memory } = call.cpu;
  const [from, to] = [0x10, 0x18].map((entry) => {
    const descriptor = call.pointer('es', 'si', entry);
    return (call.read(descriptor + 2, 4) & 0xffffff) + call.read(descriptor + 7) * 0x1000000;
  });
  const length = call.get('cx') * 2;
  for (let index = 0; index < length; index++)
    memory.write(to + index, 1, memory.read(from + index, 1));
  call.writes.push({ physical: to, length });
  call.set('ah', 0);
  call.returnCarry(false);
}

export const SYSTEM_FUNCTIONS: Record<number, Service> = {
  0x24: gateA20,
  0x86: wait,
  0x87: moveBlock,
  0x88: (call) => {
    call.set('ax', extendedKb(call));
    call.returnCarry(false);
  },
  0xe8: memorySizes,
};

export function timerInterrupt(call: Call): void {
  const ticks = call.read(BDA.ticks, 4) + 1;
  call.write(BDA.ticks, 4, ticks < TICKS_PER_DAY ? ticks : 0);
  if (ticks >= TICKS_PER_DAY) call.write(BDA.midnight, 1, 1);
}

function returnBcd(call: Call, cx: number, dx: number): void {
  call.set('cx', toBcd(cx));
  call.set('dx', toBcd(dx));
  call.returnCarry(false);
}

export const CLOCK_FUNCTIONS: Record<number, Service> = {
  0x00: (call) => {
    call.set('dx', call.read(BDA.ticks, 2));
    call.set('cx', call.read(BDA.ticks + 2, 2));
    call.set('al', call.read(BDA.midnight));
    call.write(BDA.midnight, 1, 0);
  },
  0x01: (call) => call.write(BDA.ticks, 4, (call.get('cx') << 16) | call.get('dx')),
  0x02: (call) => {
    const { date } = call.machine.cmos;
    returnBcd(call, date.getUTCHours() * 100 + date.getUTCMinutes(), date.getUTCSeconds() * 100);
  },
  0x04: (call) => {
    const { date } = call.machine.cmos;
    returnBcd(call, date.getUTCFullYear(), (date.getUTCMonth() + 1) * 100 + date.getUTCDate());
  },
};
