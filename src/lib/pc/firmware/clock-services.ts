/** The time: INT 8, INT 1Ah and INT 70h, and the two waits of INT 15h. */
import { STEPS_PER_SECOND } from '../clock';
import {
  ALARM,
  B_24_HOURS,
  CENTURY,
  DAY,
  HOURS,
  MINUTES,
  MONTH,
  PERIODIC,
  REGISTER_B,
  REGISTER_C,
  SECONDS,
  YEAR,
} from '../devices/cmos';
import { SLAVE_PORT } from '../devices/pic-pair';
import * as BDA from './bda';
import type { ServiceCall, Service } from './call';
import { farPointer, linearOf } from './data-area';
import { ROUTINE, USER_TICK } from './rom';

export const TICKS_PER_DAY = 0x1800b0;
/** The clock registers that go in CH, CL, DH and DL. Each alarm register follows its time register. */
export const TIME_REGISTERS = [HOURS, MINUTES, SECONDS];
export const DATE_REGISTERS = [CENTURY, YEAR, MONTH, DAY];
const ALARM_REGISTERS = TIME_REGISTERS.map((index) => index + 1);
const ARGUMENTS = ['ch', 'cl', 'dh', 'dl'] as const;

const DAYLIGHT_SAVING = 0x01;
/** The periodic interrupt comes 1,024 times a second. */
const PERIOD_MICROSECONDS = 976;
const EVENT_HAPPENED = 0x80;
const BUSY = 0x86;

export function timerInterrupt(call: ServiceCall): void {
  const ticks = call.read(BDA.ticks, 4) + 1;
  call.write(BDA.ticks, 4, ticks < TICKS_PER_DAY ? ticks : 0);
  if (ticks >= TICKS_PER_DAY) call.write(BDA.midnight, 1, 1);
  if (call.isHooked(USER_TICK)) call.jumpTo(ROUTINE.userTick);
}

/** Switches the clock's alarm or periodic interrupt. Switching one on also unmasks IRQ 8. */
function enable({ machine: { cmos, pics } }: ServiceCall, interrupt: number, on: boolean): void {
  const enabled = cmos.readRegister(REGISTER_B);
  // Reading register C clears old flags, which would raise the interrupt at once.
  if (on && !(enabled & (ALARM | PERIODIC))) cmos.readRegister(REGISTER_C);
  cmos.writeRegister(REGISTER_B, on ? enabled | interrupt : enabled & ~interrupt);
  if (on) pics.write(SLAVE_PORT + 1, pics.slave.state.mask & ~1);
}

function setEventActive(call: ServiceCall, active: boolean): void {
  call.write(BDA.eventActive, 1, Number(active));
  enable(call, PERIODIC, active);
}

export function clockInterrupt(call: ServiceCall): void {
  const { cmos } = call.machine;
  const causes = cmos.readRegister(REGISTER_C) & cmos.readRegister(REGISTER_B);
  if (causes & ALARM) call.jumpTo(ROUTINE.alarm);
  if (!(causes & PERIODIC) || !call.read(BDA.eventActive)) return;
  const left = call.read(BDA.eventMicroseconds, 4) - PERIOD_MICROSECONDS;
  if (left >= 0) return call.write(BDA.eventMicroseconds, 4, left);
  call.setBits(linearOf(call.read(BDA.eventFlagPointer, 4)), EVENT_HAPPENED, EVENT_HAPPENED);
  setEventActive(call, false);
}

/** With AL = 0, sets bit 7 of the byte at ES:BX after CX:DX microseconds. AL = 1 cancels that. */
export function setEvent(call: ServiceCall): void {
  const starts = call.get('al') === 0;
  if (starts && call.read(BDA.eventActive)) return call.returnStatus(BUSY);
  call.write(BDA.eventFlagPointer, 4, farPointer(call.cpu.es.selector, call.get('bx')));
  call.write(BDA.eventMicroseconds, 4, call.cxDx);
  setEventActive(call, starts);
  call.returnCarry(false);
}

/** Waits CX:DX microseconds. The deadline is three words on the stack, so a handler can wait too. */
export function wait(call: ServiceCall): void {
  const deadline = call.machine.time + call.cxDx * (STEPS_PER_SECOND / 1e6);
  call.returnCarry(false);
  for (const unit of [2 ** 32, 2 ** 16, 1]) call.push(Math.floor(deadline / unit));
  call.jumpTo(ROUTINE.wait);
}

export function keepWaiting(call: ServiceCall): void {
  const deadline = call.stackWord(0) + call.stackWord(1) * 2 ** 16 + call.stackWord(2) * 2 ** 32;
  call.signalStub(call.machine.time < deadline);
  call.machine.idleUntil(deadline);
}

function readClock(call: ServiceCall, registers: number[]): void {
  registers.forEach((index, at) => call.set(ARGUMENTS[at], call.machine.cmos.readRegister(index)));
  call.returnStatus(0);
}

function writeClock(call: ServiceCall, registers: number[]): void {
  registers.forEach((index, at) => call.machine.cmos.writeRegister(index, call.get(ARGUMENTS[at])));
  call.returnStatus(0);
}

export const CLOCK_FUNCTIONS: Record<number, Service> = {
  0x00: (call) => {
    call.cxDx = call.read(BDA.ticks, 4);
    call.set('al', call.read(BDA.midnight));
    call.write(BDA.midnight, 1, 0);
    call.returnStatus(0);
  },
  0x01: (call) => {
    call.write(BDA.ticks, 4, call.cxDx);
    call.write(BDA.midnight, 1, 0);
    call.returnStatus(0);
  },
  0x02: (call) => {
    call.set('dl', call.machine.cmos.readRegister(REGISTER_B) & DAYLIGHT_SAVING);
    readClock(call, TIME_REGISTERS);
  },
  0x03: (call) => {
    const { cmos } = call.machine;
    const interrupts = cmos.readRegister(REGISTER_B) & (ALARM | PERIODIC);
    cmos.writeRegister(REGISTER_B, interrupts | B_24_HOURS | (call.get('dl') & DAYLIGHT_SAVING));
    writeClock(call, TIME_REGISTERS);
  },
  0x04: (call) => readClock(call, DATE_REGISTERS),
  0x05: (call) => writeClock(call, DATE_REGISTERS),
  0x06: (call) => {
    const isSet = (call.machine.cmos.readRegister(REGISTER_B) & ALARM) !== 0;
    if (!isSet) writeClock(call, ALARM_REGISTERS);
    enable(call, ALARM, true);
    call.set('ax', 0);
    call.returnCarry(isSet);
  },
  0x07: (call) => {
    enable(call, ALARM, false);
    call.returnStatus(0);
  },
};
