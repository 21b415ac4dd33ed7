import { FLAG_IF, FLAG_IOPL } from '../../x86/eflags';
import type { Device } from '../devices/device';
import type { Machine } from '../machine';
import * as BDA from './bda';
import { ServiceCall, type Service } from './call';
import { CLOCK_FUNCTIONS, clockInterrupt, keepWaiting, timerInterrupt } from './clock-services';
import { CONSOLE_AT_START, printCharacter } from './console';
import { DISK_FUNCTIONS, refuseDiskFunction } from './disk-services';
import { divideOverflow, DOS_AT_START, DOS_FUNCTIONS, multiplex } from './dos';
import { refuseDosFunction } from './dos-errors';
import { afterControlC, noteControlBreak } from './dos-input';
import { handleScanCode, keyboardInterrupt } from './keyboard-interrupt';
import { KEYBOARD_FUNCTIONS } from './keyboard-services';
import {
  INTERRUPT_WINDOW,
  INTERRUPTIBLE_VECTORS,
  ROUTINE,
  SLAVE_BASE,
  stubAt,
  stubPointer,
  WAITING_VECTORS,
} from './rom';
import { resumeProgram } from './start-up';
import { refuseSystemFunction, SYSTEM_FUNCTIONS } from './system-services';
import { VIDEO_FUNCTIONS } from './video-services';

const terminate: Service = (call) => call.machine.exit(0);

const BIOS_SERVICES: Record<number, Service | undefined> = {
  0x00: () => {},
  0x08: timerInterrupt,
  0x09: keyboardInterrupt,
  0x10: (call) => call.dispatch(VIDEO_FUNCTIONS),
  0x11: (call) => call.set('ax', call.read(BDA.equipment, 2)),
  0x12: (call) => call.set('ax', call.read(BDA.memorySize, 2)),
  0x13: (call) => call.dispatch(DISK_FUNCTIONS, refuseDiskFunction),
  0x15: (call) => call.dispatch(SYSTEM_FUNCTIONS, refuseSystemFunction),
  0x16: (call) => call.dispatch(KEYBOARD_FUNCTIONS),
  // INT 18h and 19h both mean that the boot sector has given up, so the run ends.
  0x18: terminate,
  0x19: terminate,
  0x1a: (call) => call.dispatch(CLOCK_FUNCTIONS, () => call.returnCarry(true)),
  0x1b: () => {},
  [SLAVE_BASE]: clockInterrupt,
  [ROUTINE.reset]: resumeProgram,
  [ROUTINE.keyIntercept]: handleScanCode,
  [ROUTINE.wait]: keepWaiting,
  [ROUTINE.controlC]: afterControlC,
};

const DOS_SERVICES: Record<number, Service | undefined> = {
  0x00: divideOverflow,
  0x1b: noteControlBreak,
  0x20: terminate,
  0x21: (call) => call.dispatch(DOS_FUNCTIONS, refuseDosFunction),
  0x23: terminate,
  // No other program will run, so staying resident is the same as ending.
  0x27: terminate,
  0x29: (call) => printCharacter(call, call.get('al')),
  0x2f: multiplex,
};

/** The interrupt vector that each routine belongs to. */
const ROUTINE_VECTORS: Record<number, number | undefined> = {
  [ROUTINE.keyIntercept]: 0x09,
  [ROUTINE.wait]: 0x15,
  [ROUTINE.controlC]: 0x21,
};

/** Runs the BIOS and DOS services. Their stubs in ROM call it through the service port. */
export class Firmware implements Device {
  state = { ...CONSOLE_AT_START, ...DOS_AT_START };
  /** How often the services have read memory. One step can print 64 KB, so steps do not measure their work. */
  reads = 0;

  constructor(private readonly machine: Machine) {}

  /** Whether an interrupt would now go to the firmware's own handler. */
  handles(vector: number): boolean {
    const { cpu, memory } = this.machine;
    return (
      cpu.mode === 'real' && memory.read(cpu.idtr.base + vector * 4, 4) === stubPointer(vector)
    );
  }

  /** Handles a write to the service port. Returns false unless it came from one of the stubs. */
  serve(): boolean {
    const { machine } = this;
    const { cpu } = machine;
    const stub = stubAt(cpu.cs.base + cpu.restartEip);
    if (stub === undefined || cpu.mode === 'protected' || machine.image.kind === 'rom')
      return false;
    const call = new ServiceCall(machine, ROUTINE_VECTORS[stub] ?? stub);
    if (INTERRUPTIBLE_VECTORS.includes(stub) && this.holdsIrqBack(call)) {
      call.jumpTo(stub, INTERRUPT_WINDOW);
    } else {
      this.perform(call, stub);
    }
    return true;
  }

  /** Whether an IRQ is pending that only an STI in the service would let in. */
  private holdsIrqBack(call: ServiceCall): boolean {
    const { cpu } = call;
    // Below IOPL 3, a virtual-8086 task cannot change IF. Only its monitor can.
    const ownsFlag = cpu.mode === 'real' || (cpu.systemFlags & FLAG_IOPL) === FLAG_IOPL;
    return cpu.intr && ownsFlag && !((cpu.systemFlags | call.callerFlags) & FLAG_IF);
  }

  private perform(call: ServiceCall, stub: number): void {
    const { machine } = this;
    const hasDos = machine.image.kind !== 'boot';
    const service = (hasDos ? DOS_SERVICES[stub] : undefined) ?? BIOS_SERVICES[stub];
    if (service) service(call);
    else if (DOS_SERVICES[stub]) {
      call.unsupported(`${call.name} (a boot program has no DOS)`);
      call.returnCarry(true);
    } else if (stub < SLAVE_BASE || stub >= SLAVE_BASE + 8) call.unsupported();
    if (WAITING_VECTORS.includes(stub)) call.signalStub(call.retrying);
    const { vector, writes } = call;
    machine.events?.push({ kind: 'service', vector, function: call.function, writes });
  }
}
