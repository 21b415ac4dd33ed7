import type { Cpu } from '../../../cpu/cpu';
import { eventsOf, type TraceEvent } from '../../../cpu/trace';
import { GENERAL_REGISTERS } from '../../../debugger/edits';
import type { BitFieldSubject } from '../actions';

const MOD_REGISTER = 0xc0;

/** Where the instruction took a selector from, so that it can be edited there. */
export function selectorSource(
  selector: number,
  events: readonly TraceEvent[],
  cpu: Cpu,
): BitFieldSubject | undefined {
  const subject = { title: 'the selector', format: 'selector' };
  const reads = eventsOf(events, 'access').filter(({ write, segment }) => segment && !write);
  for (const { bytes, linear, purpose } of reads.toReversed()) {
    // The selector is the low word of an operand, and the last word of a far pointer.
    const at = purpose === 'fetch' || bytes.length > 4 ? bytes.length - 2 : 0;
    const isPointer = purpose !== 'fetch' || bytes.length >= 5;
    if (linear !== null && isPointer && (bytes[at] | (bytes[at + 1] << 8)) === selector) {
      return { ...subject, place: { linear: linear + at } };
    }
  }
  const modRm = reads.find(({ purpose }) => purpose === 'fetch')?.bytes.at(-1) ?? 0;
  const register = GENERAL_REGISTERS[modRm & 7];
  const wordRegister = register.slice(1).toUpperCase();
  const holds = modRm >= MOD_REGISTER && (cpu[register] & 0xffff) === selector;
  return holds
    ? {
        ...subject,
        title: `the selector in ${wordRegister}`,
        place: { register },
      }
    : undefined;
}
