/** Follows each value that the observed steps put in a register, forward to the steps that read it. */
import { ESP, GENERAL_REGISTER_COUNT } from '../cpu/state/registers';
import type { Note } from './logbook';

/** What one instruction put in a register, and what became of it. */
export interface RegisterValue {
  index: number;
  /** Undefined for what the register started with. */
  writer: Note | undefined;
  readers: Note[];
  /** The instruction that put another value in its place. */
  replacer?: Note;
  /** Its upper bytes have been written since. */
  partlySet: boolean;
  /** A service, a conditional jump or steps that were not observed may have used it. */
  escaped: boolean;
}

export interface RegisterRead {
  reader: Note;
  index: number;
  value: RegisterValue;
}

const SAVES_ALL = /^(push|pop)a/;
const TESTS_FLAGS = /^(j(?!mp)|set|adc|sbb|cmov|into)/;
/** Steps that were skipped are further rounds of a loop, of which this much was seen. */
const STEPS_OF_LOOP = 48;
/** A later push only saves the register. */
const STEPS_TO_PUSH = 3;

/** One register's four bits of a mask of `RegisterUse`. */
export function bytesIn(mask: number, index: number): number {
  return (mask >>> (index * 4)) & 0b1111;
}

function reads({ mnemonic, instruction, use }: Note, index: number): boolean {
  const [first, second] = instruction?.operands ?? [];
  const clearsItself =
    /^(xor|sub)$/.test(mnemonic) && first?.kind === second?.kind && first?.value === second?.value;
  return bytesIn(use.read | use.addressing, index) !== 0 && !clearsItself;
}

/** A value is replaced when the lowest byte is, which nearly every use of a register includes. */
export function followValues(notes: Note[]): { values: RegisterValue[]; readings: RegisterRead[] } {
  const fresh = (index: number, writer?: Note): RegisterValue => ({
    index,
    writer,
    readers: [],
    partlySet: false,
    escaped: false,
  });
  const held = Array.from({ length: GENERAL_REGISTER_COUNT }, (_, index) => fresh(index));
  const values: RegisterValue[] = [];
  const readings: RegisterRead[] = [];
  notes.forEach((note, at) => {
    const { step, mnemonic, use, handsOver } = note;
    const skips = at > 0 && notes[at - 1].step !== step - 1;
    const loop = skips ? notes.slice(Math.max(at - STEPS_OF_LOOP, 0), at) : [];
    held.forEach((value, index) => {
      const age = step - (value.writer?.step ?? -Infinity);
      value.escaped ||=
        handsOver ||
        (note.interrupts && mnemonic.endsWith('div')) ||
        (age === 1 && TESTS_FLAGS.test(mnemonic)) ||
        loop.some((other) => reads(other, index) && value.writer !== other);
      if (index === ESP || SAVES_ALL.test(mnemonic)) return;
      if (reads(note, index) && (mnemonic !== 'push' || age <= STEPS_TO_PUSH)) {
        value.readers.push(note);
        readings.push({ reader: note, index, value });
      }
      const written = bytesIn(use.written, index);
      value.partlySet ||= written !== 0 && !(written & 1);
      if (!(written & 1)) return;
      const isWhole = written >= bytesIn(value.writer?.use.written ?? 0, index);
      if (isWhole) value.replacer = note;
      else value.escaped ||= !reads(value.writer ?? note, index);
      values.push((held[index] = fresh(index, note)));
    });
  });
  return { values, readings };
}
