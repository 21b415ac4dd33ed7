import type { Cpu } from '../../../cpu/cpu';
import { peekDescriptor, type PeekedEntry } from '../../../cpu/inspect';
import { eventsOf, type PageEntryView, type TraceEvent } from '../../../cpu/trace';
import { KIND_32_BIT } from '../../../x86/descriptor';
import { isNullSelector } from '../../../x86/selector';
import type { BitFieldSubject } from '../actions';
import { SEGMENT_REGISTERS } from '../inspection/segments';
import { entrySubject, pageEntrySubject } from '../parts/entries';
import { upper } from '../scenes/phrases';

const FLAG_REGISTERS = ['eflags', 'cr0', 'cr2', 'cr3', 'cr4', 'dr6', 'dr7'] as const;

/** A subject in a list. Its id stays the same from step to step. */
type ListedSubject = BitFieldSubject & { readonly id: string };

const tableEntry = (entry: PeekedEntry): ListedSubject => ({
  ...entrySubject(entry),
  id: `${entry.table}:${entry.index}`,
});

const pageEntry = (entry: PageEntryView): ListedSubject => ({
  ...pageEntrySubject(entry),
  id: `${entry.level}:${entry.index}`,
});

/** What can be shown as bit fields: first what the step reads or writes, then the registers. */
export function subjectsOf(events: readonly TraceEvent[], cpu: Cpu): ListedSubject[] {
  const registers = FLAG_REGISTERS.map((register): ListedSubject => ({
    id: register,
    title: upper(register),
    format: register,
    place: { register },
  }));
  const written = eventsOf(events, 'system-register').flatMap(({ register }) =>
    registers.filter(({ format }) => format === register),
  );
  const operands = eventsOf(events, 'access').filter(
    ({ purpose }) => purpose === 'data' || purpose === 'stack',
  );
  const loaded =
    cpu.mode === 'protected'
      ? SEGMENT_REGISTERS.filter((name) => !isNullSelector(cpu[name].selector))
      : [];
  const used = loaded.filter((name) => operands.some(({ segment }) => segment?.register === name));
  const descriptors = (names: readonly (typeof loaded)[number][]): ListedSubject[] =>
    names.flatMap((name) => peekDescriptor(cpu, cpu[name].selector) ?? []).map(tableEntry);
  const tss: ListedSubject = {
    id: 'tss',
    title: 'TSS',
    format: cpu.tr.kind & KIND_32_BIT ? 'tss' : 'tss16',
    place: { linear: cpu.tr.base },
  };
  const all = [
    ...eventsOf(events, 'descriptor').map(tableEntry),
    ...operands.flatMap(({ pages }) =>
      pages.flatMap(({ entries }) => entries.toReversed().map(pageEntry)),
    ),
    ...descriptors(used),
    ...written,
    ...registers,
    ...loaded.map((register): ListedSubject => ({
      id: register,
      title: upper(register),
      format: 'selector',
      place: { register },
    })),
    ...descriptors(loaded),
    ...(cpu.tr.selector ? [tss] : []),
  ];
  return all.filter(({ id }, index) => all.findIndex((other) => other.id === id) === index);
}
