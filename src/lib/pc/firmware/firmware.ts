import { hex8 } from '../../x86/hex';
import type { Device } from '../devices/device';
import type { Machine } from '../machine';
import { Call, type Service } from './call';
import { type ConsoleState, printCharacter } from './console';
import { BDA } from './data-area';
import { DISK_FUNCTIONS } from './disk-services';
import { divideOverflow, DOS_FUNCTIONS, multiplex, terminate } from './dos';
import { KEYBOARD_FUNCTIONS, keyboardInterrupt } from './keyboard-services';
import { RESET_STUB, SLAVE_BASE, stubAt, stubPointer, WAITING_VECTORS } from './rom';
import { resume } from './start-up';
import { CLOCK_FUNCTIONS, SYSTEM_FUNCTIONS, timerInterrupt } from './system-services';
import { VIDEO_FUNCTIONS } from './video-services';

const RTC_FLAGS = 0x0c;

const BIOS_SERVICES: Record<number, Service | undefined> = {
  0x00: () => {},
  0x08: timerInterrupt,
  0x09: keyboardInterrupt,
  0x10: (call) => call.dispatch(VIDEO_FUNCTIONS),
  0x11: (call) => call.set('ax', call.read(BDA.equipment, 2)),
  0x12: (call) => call.set('ax', call.read(BDA.memorySize, 2)),
  0x13: (call) => call.dispatch(DISK_FUNCTIONS),
  0x15: (call) => call.dispatch(SYSTEM_FUNCTIONS),
  0x16: (call) => call.dispatch(KEYBOARD_FUNCTIONS),
  // Both give up on this boot sector.
  0x18: terminate,
  0x19: terminate,
  0x1a: (call) => call.dispatch(CLOCK_FUNCTIONS),
  [SLAVE_BASE]: (call) => void call.machine.cmos.readRegister(RTC_FLAGS),
  [RESET_STUB]: resume,
};

const DOS_SERVICES: Record<number, Service | undefined> = {
  0x00: divideOverflow,
  0x20: terminate,
  0x21: (call) => call.dispatch(DOS_FUNCTIONS),
  0x29: (call) => printCharacter(call, call.get('al')),
  0x2f: multiplex,
};

interface FirmwareState extends ConsoleState {
  /** The segment of the program's PSP, or 0 when there is no DOS. */
  psp: number;
  pendingScanCode: number | undefined;
  lineLength: number;
  flushed: boolean;
  waitsUntil: number | undefined;
}

/** The BIOS and DOS: what their stubs in ROM ask the host to do. */
export class Firmware implements Device {
  state: FirmwareState = {
    escape: undefined,
    attribute: undefined,
    savedCursor: [0, 0],
    psp: 0,
    pendingScanCode: undefined,
    lineLength: 0,
    flushed: false,
    waitsUntil: undefined,
  };

  constructor(private readonly machine: Machine) {}

  /** Whether an interrupt would now go to the firmware's own handler. */
  handles(vector: number): boolean {
    const { cpu, memory } = this.machine;
    return (
      cpu.mode === 'real' && memory.read(cpu.idtr.base + vector * 4, 4) === stubPointer(vector)
    );
  }

  /** A write to the service port. Returns false unless it came from one of the stubs. */
  serve(): boolean {
    const { machine } = this;
    const { cpu } = machine;
    const vector = stubAt(cpu.cs.base + cpu.restartEip);
    if (vector === undefined || cpu.mode === 'protected' || machine.image.kind === 'rom')
      return false;
    const call = new Call(machine, vector);
    const service = (this.state.psp ? DOS_SERVICES[vector] : undefined) ?? BIOS_SERVICES[vector];
    if (service) service(call);
    else if (DOS_SERVICES[vector]) call.unsupported('(a boot program has no DOS)');
    else if (vector < SLAVE_BASE || vector >= SLAVE_BASE + 8) {
      machine.reportUnsupported(`INT ${hex8(vector)}h`);
    }
    if (WAITING_VECTORS.includes(vector)) call.signalStub(call.retrying);
    const name = vector === RESET_STUB ? 'the BIOS after a reset' : call.name;
    machine.events?.push({ kind: 'service', vector, name, writes: call.writes });
    return true;
  }
}
