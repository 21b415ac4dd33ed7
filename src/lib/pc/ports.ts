import type { Size } from '../cpu/state/registers';
import { hex8 } from '../x86/hex';
import { ATA_CONTROL_PORT, ATA_DATA_PORT } from './devices/ata';
import { CMOS_INDEX_PORT } from './devices/cmos';
import { DEBUG_PORT, POST_PORTS } from './devices/debug-console';
import { KEYBOARD_COMMAND_PORT, KEYBOARD_DATA_PORT } from './devices/keyboard';
import { FPU_IRQ, MASTER_PORT, SLAVE_PORT } from './devices/pic-pair';
import { PIT_PORT, SYSTEM_CONTROL_PORT } from './devices/pit';
import { CRTC_INDEX_PORT, VIDEO_STATUS_PORT } from './devices/video';
import { SERVICE_PORT } from './firmware/rom';
import type { Machine } from './machine';

export const FAST_GATE_PORT = 0x92;
const FAST_RESET = 0x01;
const FAST_A20 = 0x02;
/** The PIIX's power management port, as in Bochs: any write raises an SMI. */
export const SMI_PORT = 0xb2;
/** EISA's software NMI port: any write raises an NMI. */
export const NMI_PORT = 0x462;
/** Nothing is ever there, so programs write to it to let time pass. */
export const DELAY_PORT = 0xed;
/** Any write clears the FPU's interrupt request. */
export const FPU_PORT = 0xf0;
const OPEN_BUS = 0xff;

/** What a real PC has at ports where this one has nothing. */
const ABSENT: [first: number, last: number, name: string][] = [
  [0x00, 0x1f, 'the DMA controller'],
  [0x81, 0x8f, 'the DMA page registers'],
  [0xc0, 0xdf, 'the second DMA controller'],
  [0xf4, 0xf4, "QEMU's exit device"],
  [0x170, 0x177, 'the second ATA channel'],
  [0x2f8, 0x2ff, 'the serial port COM2'],
  [0x378, 0x37a, 'the parallel port'],
  [0x3b0, 0x3df, 'VGA graphics and palette'],
  [0x3f0, 0x3f7, 'the floppy controller'],
  [0x3f8, 0x3ff, 'the serial port COM1'],
  [0xcf8, 0xcff, 'PCI configuration'],
  [0x8900, 0x8900, "Bochs's shutdown port"],
];

export function absentDeviceAt(port: number): string | undefined {
  return ABSENT.find(([first, last]) => port >= first && port <= last)?.[2];
}

function nameOfAbsent(port: number): string {
  const absent = absentDeviceAt(port);
  return absent ? `port ${hex8(port)}h (${absent})` : `port ${hex8(port)}h`;
}

/** How a device answers reads and writes of its ports, one byte at a time. */
interface PortHandler {
  read(port: number): number;
  write(port: number, byte: number): void;
}

/** The I/O address space. */
export class Ports {
  /** How many reads and writes there have been, replays included. It is a measure of work. */
  accesses = 0;
  private readonly handlers = new Map<number, PortHandler>();
  /** The names of the absent ports in use. A program may poll one millions of times. */
  private readonly names = new Map<number, string>();

  constructor(private readonly machine: Machine) {
    const { keyboard, memory } = machine;
    this.attach(machine.pics, MASTER_PORT, 2);
    this.attach(machine.pics, SLAVE_PORT, 2);
    this.attach(machine.pit, PIT_PORT, 4);
    this.attach(machine.pit, SYSTEM_CONTROL_PORT);
    this.attach(machine.video, CRTC_INDEX_PORT, 2);
    this.attach(machine.video, VIDEO_STATUS_PORT);
    this.attach(machine.ata, ATA_DATA_PORT, 8);
    this.attach(machine.ata, ATA_CONTROL_PORT);
    this.attach(machine.cmos, CMOS_INDEX_PORT, 2);
    for (const port of [DEBUG_PORT, ...POST_PORTS]) this.attach(machine.debugConsole, port);
    for (const port of [KEYBOARD_DATA_PORT, KEYBOARD_COMMAND_PORT]) {
      const read = (): number => {
        if (!keyboard.state.outputFull) machine.keyWait.polled(0);
        return keyboard.read(port);
      };
      this.attach({ read, write: (_, byte) => keyboard.write(port, byte) }, port);
    }
    const write = (_: number, byte: number): void => {
      memory.a20 = (byte & FAST_A20) !== 0;
      if (byte & FAST_RESET) machine.requestReset();
    };
    this.attach({ read: () => (memory.a20 ? FAST_A20 : 0), write }, FAST_GATE_PORT);
    this.attachTrigger(SMI_PORT, () => machine.raise('smi'));
    this.attachTrigger(NMI_PORT, () => machine.raise('nmi'));
    this.attachTrigger(FPU_PORT, () => machine.setIrq(FPU_IRQ, false));
    this.attachTrigger(DELAY_PORT, () => {});
    this.attachTrigger(SERVICE_PORT, () => machine.firmware.serve() || this.report(SERVICE_PORT));
  }

  /** A wide access goes to neighbouring ports, except at the disk's data port. */
  read(port: number, size: Size): number {
    let value = 0;
    this.accesses++;
    for (let byte = 0; byte < size; byte++) {
      const at = port === ATA_DATA_PORT ? port : port + byte;
      const handler = this.handlers.get(at);
      if (!handler && byte === 0) this.report(at);
      value |= (handler ? handler.read(at) : OPEN_BUS) << (byte * 8);
    }
    return value >>> 0;
  }

  write(port: number, size: Size, value: number): void {
    this.accesses++;
    for (let byte = 0; byte < size; byte++) {
      const at = port === ATA_DATA_PORT ? port : port + byte;
      const handler = this.handlers.get(at);
      if (handler) handler.write(at, (value >> (byte * 8)) & 0xff);
      else if (byte === 0) this.report(at);
    }
  }

  private attach(handler: PortHandler, first: number, count = 1): void {
    for (let port = first; port < first + count; port++) this.handlers.set(port, handler);
  }

  private attachTrigger(port: number, write: () => void): void {
    this.attach({ read: () => OPEN_BUS, write }, port);
  }

  private report(port: number): void {
    const name = this.names.get(port) ?? nameOfAbsent(port);
    this.names.set(port, name);
    this.machine.reportUnsupported(name);
  }
}
