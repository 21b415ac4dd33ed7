/** The devices of this PC by port, in words. Only a figure needs them, so they are apart from ports.ts. */
import { ATA_CONTROL_PORT, ATA_DATA_PORT } from './devices/ata';
import { CMOS_INDEX_PORT } from './devices/cmos';
import { DEBUG_PORT, POST_PORTS } from './devices/debug-console';
import { KEYBOARD_COMMAND_PORT, KEYBOARD_DATA_PORT } from './devices/keyboard';
import { MASTER_PORT, SLAVE_PORT } from './devices/pic-pair';
import { PIT_CONTROL_PORT, PIT_PORT, SYSTEM_CONTROL_PORT } from './devices/pit';
import { CRTC_INDEX_PORT, VIDEO_STATUS_PORT } from './devices/video';
import { SERVICE_PORT } from './firmware/rom';
import { DELAY_PORT, FAST_GATE_PORT, FPU_PORT, NMI_PORT, SMI_PORT } from './ports';

export interface PortDevice {
  readonly name: string;
  /** What this port of the device is for. */
  readonly sentence: string;
}

const from = (first: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => first + index);

// prettier-ignore
const DEVICES: readonly (readonly [ports: readonly number[], name: string, sentence: string])[] = [
  [[MASTER_PORT], 'first PIC', 'This interrupt controller serves IRQ 0 to 7, and takes its commands here.'],
  [[MASTER_PORT + 1], 'first PIC', 'This interrupt controller serves IRQ 0 to 7. Its mask and its settings are here.'],
  [[SLAVE_PORT], 'second PIC', 'This interrupt controller serves IRQ 8 to 15, and takes its commands here.'],
  [[SLAVE_PORT + 1], 'second PIC', 'This interrupt controller serves IRQ 8 to 15. Its mask and its settings are here.'],
  [from(PIT_PORT, 3), 'timer', 'The count of one of its three counters is set and read here.'],
  [[PIT_CONTROL_PORT], 'timer', 'It takes its commands here.'],
  [[SYSTEM_CONTROL_PORT], 'speaker control', 'The low two bits connect the timer to the speaker.'],
  [[KEYBOARD_DATA_PORT], 'keyboard controller', 'Scan codes and the data of its commands pass through here.'],
  [[KEYBOARD_COMMAND_PORT], 'keyboard controller', 'A read gives its status, and a write is a command.'],
  [[CMOS_INDEX_PORT], 'CMOS clock', 'A write chooses one of its bytes. Bit 7 holds NMIs back.'],
  [[CMOS_INDEX_PORT + 1], 'CMOS clock', 'The chosen byte is read and written here.'],
  [[FAST_GATE_PORT], 'fast A20 gate', 'Bit 1 opens the A20 gate, and a 1 in bit 0 resets the processor.'],
  [[CRTC_INDEX_PORT], 'screen controller', 'A write chooses one of its registers, such as the place of the cursor.'],
  [[CRTC_INDEX_PORT + 1], 'screen controller', 'The chosen register is read and written here.'],
  [[VIDEO_STATUS_PORT], 'screen controller', 'A read tells whether it is between two lines or two pictures.'],
  [[ATA_DATA_PORT], 'disk controller', 'The bytes of a sector pass through here.'],
  [from(ATA_DATA_PORT + 1, 6), 'disk controller', 'This is one of the registers that describe a transfer.'],
  [[ATA_DATA_PORT + 7], 'disk controller', 'A read gives its status, and a write is a command.'],
  [[ATA_CONTROL_PORT], 'disk controller', 'A read gives its status, and a write can reset it.'],
  [[DEBUG_PORT], 'debug console', 'Each byte that is written here appears as a character of the output.'],
  [POST_PORTS, 'POST display', 'A BIOS writes its progress here, and programs write here to let time pass.'],
  [[SMI_PORT], 'power management', 'Any write raises a system management interrupt.'],
  [[NMI_PORT], 'NMI trigger', 'Any write raises a non-maskable interrupt.'],
  [[FPU_PORT], 'x87 error latch', 'Any write withdraws the interrupt request of the x87.'],
  [[DELAY_PORT], 'delay port', 'Nothing is ever here, so programs write to it to let time pass.'],
  [[SERVICE_PORT], 'emulator’s BIOS', 'The ROM writes here to have the emulator carry out a BIOS or DOS service.'],
];

export function deviceAt(port: number): PortDevice | undefined {
  const found = DEVICES.find(([ports]) => ports.includes(port));
  return found && { name: found[1], sentence: found[2] };
}
