/** What an instruction has changed when it is complete, apart from the flags. */
import { counted } from '../../../../base/plural';
import { AH, EAX, EDX } from '../../../../cpu/state/registers';
import { eventsOf, type RegisterValues, type SegmentRegisterName } from '../../../../cpu/trace';
import type { Operand } from '../../../../x86/decoder';
import type { InstructionStep } from '../instruction';
import { upper } from '../phrases';
import { bytesOf, ON_EFLAGS, operandsOfBytes, pairValue, tableValues } from './inputs';
import {
  constant,
  generalValue,
  memoryValues,
  nextOffset,
  operandValue,
  pointerValue,
  registerValue,
  type Value,
} from './values';

/** A value as it is afterwards, which remembers what it was before. */
export function changed(
  { executed }: InstructionStep,
  after: RegisterValues,
  valueIn: (registers: RegisterValues) => Value,
): Value {
  return { ...valueIn(after), old: valueIn(executed.before).bits };
}

/** The result that a comparison sets the flags from. */
export function discardedResult({ executed }: InstructionStep, size: number): Value {
  return { ...constant(executed.flagResult, size, 'result'), place: 'result', note: 'not stored' };
}

function generalOutputs(step: InstructionStep, after: RegisterValues): Value[] {
  const { instruction, before, use } = step.executed;
  const { form, operands } = instruction;
  const { size } = operands[0];
  const part = (index: number, note: string): Value => ({
    ...changed(step, after, (registers) => generalValue(registers, index, size)),
    note,
  });
  if (/^i?div$/.test(form.operation))
    return [part(EAX, 'quotient'), part(size === 1 ? AH : EDX, 'remainder')];
  if (/^i?mul$/.test(form.operation) && form.operands.length === 1)
    return [changed(step, after, (registers) => pairValue(registers, size))];

  const isWritten = (operand: Operand, index: number): boolean =>
    operand.kind === 'mmx'
      ? index === 0
      : bytesOf(operand) !== 0 &&
        (bytesOf(operand) & ~use.written) === 0 &&
        (index === 0 || /^x(chg|add)$/.test(form.operation));
  const named = operands.filter(isWritten);
  // A task switch and RSM load the registers as a block, which leaves no mark in `use`.
  const loaded = after.general.reduce((mask, value, index) => {
    const bytes = 0xf << (index * 4);
    return value !== before.general[index] && !(use.written & bytes) ? mask | bytes : mask;
  }, use.written);
  const unnamed = named.reduce((mask, operand) => mask & ~bytesOf(operand), loaded);
  const values = [...named, ...operandsOfBytes(unnamed)].map((operand) =>
    changed(step, after, (registers) => operandValue(step, registers, operand)),
  );
  return values.filter(
    (value, index) => values.findIndex(({ name }) => name === value.name) === index,
  );
}

function segmentOutputs(step: InstructionStep, after: RegisterValues): Value[] {
  const { before } = step.executed;
  const loads = eventsOf(step.events, 'segment-load');
  const ids = (Object.keys(after.selectors) as SegmentRegisterName[]).filter(
    (id) =>
      after.selectors[id] !== before.selectors[id] ||
      loads.some((load) => load.after.register === id),
  );
  const selectors = ids.map((id) =>
    changed(step, after, ({ selectors }) => registerValue(id, selectors[id], 2)),
  );
  if (loads.length !== 1 || !loads[0].after.usable) return selectors;
  const [{ before: was, after: is, how }] = loads;
  const hasLimit = how !== 'paragraph' && !step.untaught.includes('hidden-caches');
  const parts = hasLimit ? (['base', 'limit'] as const) : (['base'] as const);
  const id = is.register;
  return [
    ...selectors,
    ...parts.map((part) => ({
      ...registerValue(id, is[part], 4, `${upper(id)} ${part}`),
      old: BigInt(was[part]),
    })),
  ];
}

function systemOutputs(step: InstructionStep, after: RegisterValues): Value[] {
  const { before, instruction } = step.executed;
  const { operation } = instruction.form;
  if (ON_EFLAGS.test(operation))
    return [changed(step, after, ({ eflags }) => registerValue('eflags', eflags))];
  if (operation === 'hlt')
    return [{ name: 'processor', place: 'register', size: 4, text: 'halted' }];
  if (operation === 'invlpg') {
    const dropped = eventsOf(step.events, 'tlb-flush').flatMap((flush) => flush.dropped);
    const text = `−${counted(dropped.length, 'entry', 'entries')}`;
    return [{ name: 'TLB', place: 'register', size: 4, text }];
  }
  return eventsOf(step.events, 'system-register').flatMap(({ register: id, ...event }) => {
    if (id === 'gdtr' || id === 'idtr') {
      const olds = tableValues(id, before[id]);
      return tableValues(id, after[id]).map((value, part) => ({ ...value, old: olds[part].bits }));
    }
    const name = upper(id).replace(/^MSR/, 'MSR ');
    return { ...registerValue(id, event.after, 4, name), old: BigInt(event.before) };
  });
}

export function outputsOf(step: InstructionStep, after: RegisterValues): Value[] {
  const { instruction, before } = step.executed;
  const { form, operands } = instruction;
  if (form.operation === 'cmp' || form.operation === 'test')
    return [discardedResult(step, operands[0].size)];
  const hasJumped = after.eip !== nextOffset(step) || /^(jmp|call)$/.test(form.operation);
  return [
    ...(hasJumped ? [{ ...pointerValue(step, after.eip), old: BigInt(before.eip) }] : []),
    ...memoryValues(step, true),
    ...segmentOutputs(step, after),
    ...generalOutputs(step, after),
    ...systemOutputs(step, after),
  ];
}
