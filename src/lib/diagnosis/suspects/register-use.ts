/** Finds values that a program puts in a register and never uses, and registers that it uses unprepared. */
import { EBP, ESP, GENERAL_REGISTER_COUNT, REGISTER_NAMES } from '../../cpu/state/registers';
import type { DebugInfo } from '../../debugger/debug-info';
import { isConditionalJump, jumpTarget, type StepSummary } from '../slice/logbook';
import { registerPartName } from '../slice/spots';
import type { Clues } from '../weights';

export interface RegisterOddity {
  /**
   * `unused`: nothing read the value that the instruction made. `unset`: it read a register that the
   * user's code had not set. `reused`: it read a value that had already served another purpose.
   * `leftover`: it read what an earlier loop, a helper or the interrupted code had left there.
   * `overwrites`: it destroyed an unused value.
   */
  kind: 'unused' | 'overwrites' | 'unset' | 'reused' | 'leftover';
  summary: StepSummary;
  index: number;
  /** Such as `ax`. */
  name: string;
  /** An unused value is still there at the end, so the run may only have stopped too early for it. */
  isHeld?: boolean;
}

/** A value that leads nowhere, or comes from nowhere. */
export const isLooseEnd = ({ kind }: RegisterOddity): boolean =>
  kind === 'unused' || kind === 'unset';

export const isOddRead = ({ kind }: RegisterOddity): boolean =>
  kind !== 'unused' && kind !== 'overwrites';

interface HeldValue {
  writer?: StepSummary;
  readers: StepSummary[];
  /** Whether the writer has run before, as the lines of a loop or a helper have. */
  isRepeated?: boolean;
}

const MAKES_VALUE = /^(mov|movzx|lea|add|sub|or|and|xor|shl|shr|inc|dec|in|lods)$/;
const TESTS_FLAGS = /^(j(?!mp)|set|adc|sbb|cmov|into)/;
const KEEPS_FLAGS = /^(pop|ret|lea)/;
const STEPS_TO_USE = 4;
/** A later push only saves the register. */
const STEPS_TO_PUSH = 3;

const bytesIn = (mask: number, index: number): number => (mask >>> (index * 4)) & 0b1111;

const purposeOf = ({ mnemonic, instruction }: StepSummary): string =>
  `${mnemonic} ${instruction?.operands[0].kind}`;

function bytesRead({ mnemonic, instruction, use }: StepSummary, index: number): number {
  const [first, second] = instruction?.operands ?? [];
  const clears =
    /^(xor|sub)$/.test(mnemonic) && first?.kind === second?.kind && first?.value === second?.value;
  return clears ? 0 : bytesIn(use.read | use.addressing, index);
}

function readOddity(
  debugInfo: DebugInfo,
  reader: StepSummary,
  { writer, readers, isRepeated }: HeldValue,
  interruptedAt: number,
): RegisterOddity['kind'] | undefined {
  if (
    !writer?.source ||
    (writer.source.file !== reader.source?.file && debugInfo.isUserCode(reader.source))
  )
    return 'unset';
  if (isRepeated || writer.step < interruptedAt) return 'leftover';
  return readers.some((other) => purposeOf(other) !== purposeOf(reader)) ? 'reused' : undefined;
}

/** Whether a step is a comparison that nothing tests, or a jump on flags that were not made for it. */
export function flagOddity(steps: StepSummary[], index: number): Clues {
  const { mnemonic } = steps[index];
  const decides = (other: StepSummary): boolean => !KEEPS_FLAGS.test(other.mnemonic);
  const user = steps.slice(index + 1, index + 1 + STEPS_TO_USE).find(decides);
  const previous = steps[index - 1]?.mnemonic ?? '';
  return {
    unusedTest: Number(/^(cmp|test)$/.test(mnemonic) && !!user && !TESTS_FLAGS.test(user.mnemonic)),
    blindJump: Number(
      /^j(?!mp|e?cxz)/.test(mnemonic) && /^(mov|lods|stos|in$|out|push|inc|add|div)/.test(previous),
    ),
  };
}

export function registerOddities(debugInfo: DebugInfo, steps: StepSummary[]): RegisterOddity[] {
  const oddities: RegisterOddity[] = [];
  const held = Array.from({ length: GENERAL_REGISTER_COUNT }, (): HeldValue => ({ readers: [] }));
  const made = new Map<number, RegisterOddity>();
  const overwriters = new Map<number | undefined, StepSummary>();
  const served = new Set<number | undefined>();
  const seen = new Set<number>();
  let interruptedAt = -1;
  let lastNew: StepSummary | undefined;
  let next = 0;
  for (const summary of steps) {
    const { step, linear, mnemonic, use, handsOver, instruction, interrupts } = summary;
    if (interrupts || handsOver || mnemonic.startsWith('iret'))
      interruptedAt = interrupts && !handsOver && !instruction ? step : -1;
    const isFirstRun = seen.size < seen.add(linear).size;
    // Steps were skipped in a procedure that has run before, and it may have read its arguments then.
    if (step > next && lastNew?.mnemonic === 'call')
      for (const { writer } of held) served.add(writer?.linear);
    next = step + 1;
    if (isFirstRun) lastNew = summary;
    held.forEach((value, index) => {
      const age = step - (value.writer?.step ?? -Infinity);
      if (handsOver || (age === 1 && TESTS_FLAGS.test(mnemonic))) served.add(value.writer?.linear);
      if (index === ESP || /^(push|pop)a/.test(mnemonic)) return;
      const read =
        handsOver || (mnemonic === 'push' && age > STEPS_TO_PUSH) ? 0 : bytesRead(summary, index);
      if (read) {
        const kind = isFirstRun && readOddity(debugInfo, summary, value, interruptedAt);
        const name = registerPartName(index, read).toLowerCase();
        // It is usual to use a counter and then to step it.
        const isStepped = kind === 'reused' && bytesIn(use.written, index) !== 0;
        if (kind && !isStepped) oddities.push({ kind, summary, index, name });
        served.add(value.writer?.linear);
        if (value.readers.length < STEPS_TO_USE) value.readers.push(summary);
      }
      const written = bytesIn(use.written, index);
      if (!written) return;
      // The other bytes of the old value may still be read.
      if (bytesIn(value.writer?.use.written ?? 0, index) & ~written)
        served.add(value.writer?.linear);
      overwriters.set(value.writer?.linear, summary);
      held[index] = {
        writer: summary,
        readers: [],
        isRepeated: !isFirstRun && !/^(pop|xchg)/.test(mnemonic),
      };
      const [target] = instruction?.operands ?? [];
      if (
        MAKES_VALUE.test(mnemonic) &&
        target?.kind === 'register' &&
        !bytesIn(use.addressing, index)
      )
        made.set(linear, {
          kind: 'unused',
          summary,
          index,
          name: registerPartName(index, written).toLowerCase(),
        });
    });
  }
  const last = steps.at(-1)?.step ?? 0;
  for (const { writer } of held) if (writer && last - writer.step < 1) served.add(writer.linear);
  for (const [linear, oddity] of made) {
    if (served.has(linear)) continue;
    const summary = overwriters.get(linear);
    oddities.push({ ...oddity, isHeld: !summary });
    if (summary) oddities.push({ ...oddity, kind: 'overwrites', summary });
  }
  return oddities;
}

/** The jumps that close a loop in which an address register never moves, each with that register. */
export function fixedPointers(steps: StepSummary[]): Pick<RegisterOddity, 'summary' | 'name'>[] {
  const firstRuns = [
    ...new Map(steps.toReversed().map((summary) => [summary.linear, summary])).values(),
  ];
  return firstRuns.filter(isConditionalJump).flatMap((jump) => {
    const body = firstRuns.filter(
      ({ linear }) => linear >= jumpTarget(jump) && linear < jump.linear,
    );
    const maskOf = (part: 'addressing' | 'written'): number =>
      body.reduce((mask, { use }) => mask | use[part], 0);
    const [used, written] = [maskOf('addressing'), maskOf('written')];
    return REGISTER_NAMES.flatMap((_, index) =>
      bytesIn(used, index) && !bytesIn(written, index) && index !== ESP && index !== EBP
        ? [{ summary: jump, name: registerPartName(index, bytesIn(used, index)).toLowerCase() }]
        : [],
    );
  });
}
