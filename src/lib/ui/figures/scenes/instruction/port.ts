/** IN and OUT: a value goes between the accumulator and the device at a port. */
import { eventsOf } from '../../../../cpu/trace';
import { deviceAt } from '../../../../pc/port-devices';
import { absentDeviceAt } from '../../../../pc/ports';
import { hex, hex16 } from '../../../../x86/hex';
import type { Hop } from '../../scene';
import type { InstructionStep } from '../instruction';
import { tell } from './story';
import { digitsOf, operandValue, type Value } from './values';

export interface PortPicture {
  readonly hops: readonly Hop[];
  readonly writes: boolean;
  readonly port: number;
  /** DX, or the constant in the instruction. */
  readonly portSource: Value;
  /** The accumulator before the instruction. */
  readonly register: Value;
  /** The value that moves. Undefined if the instruction faults. */
  readonly digits: string | undefined;
}

/** Says what the device at a port does with it, or that there is none. */
export function deviceSentence(port: number): string {
  const device = deviceAt(port);
  if (device) return device.sentence;
  const absent = absentDeviceAt(port);
  if (absent) return `A real PC has ${absent} here, but this one has nothing.`;
  return 'No device is here, so a write is lost and a read gives all ones.';
}

export function explainPort(step: InstructionStep): PortPicture {
  const { instruction, before, after } = step.executed;
  const writes = instruction.form.operation === 'out';
  const operands = [0, 1].map((index) => operandValue(step, before, instruction.operands[index]));
  const [portSource, register] = writes ? operands : operands.reverse();
  const port = Number(portSource.bits);
  const moved = after ? eventsOf(step.events, 'port').at(0) : undefined;
  const digits = moved && hex(moved.value, moved.size * 2);
  const number = hex16(port);
  const opening = [
    writes
      ? `OUT sends ${register.name} = ${digitsOf(register)} to port ${number}.`
      : `IN reads port ${number} into ${register.name}.`,
    'A port is the address of a device. Ports have numbers of their own, apart from memory.',
  ];
  const device = deviceAt(port);
  const hops = tell(step, opening, () => [
    [device && `Port ${number} belongs to the ${device.name}.`, deviceSentence(port)],
    writes
      ? `The value ${digits} goes out to the port.`
      : `The port answers with ${digits}, which goes into ${register.name}.`,
  ]);
  return { hops, writes, port, portSource, register, digits };
}
