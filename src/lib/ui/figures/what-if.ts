/** The edits that a student makes in a figure to ask "what if?", and what is said about them. */
import { plural } from '../../base/plural';
import type { Cpu } from '../../cpu/cpu';
import { isPagingOn, isStale, peekDescriptor, physicalOf, walkPages } from '../../cpu/inspect';
import { rootTable } from '../../cpu/memory/page-walk';
import { eventsOf } from '../../cpu/trace';
import type { Edit } from '../../debugger/edits';
import type { Session } from '../../debugger/session';
import type { StepTrace } from '../../debugger/step-trace';
import { formatAddress, type Address } from '../../x86/address';
import { DESCRIPTOR_SIZE } from '../../x86/descriptor';
import { exceptionText } from '../../x86/exceptions';
import { fieldWidth, findField, readField, writeField } from '../../x86/field';
import { pagingMode } from '../../x86/paging-modes';
import { editsOf, readSubject, type InspectorSubject } from '../panels/subject';
import type { BitFieldSubject } from './actions';
import { subjectFormat } from './bits/subject-format';
import { cacheOriginOf, SEGMENT_REGISTERS } from './inspection/segments';
import { upper } from './scenes/phrases';

/** Adds the size that the subject's format gives, which the inspector needs. */
export const withSize = (subject: BitFieldSubject): InspectorSubject => ({
  ...subject,
  size: subjectFormat(subject.format).bits / 8,
});

/** The edits that give a field its next value. */
export function cycleEdits(cpu: Cpu, subject: BitFieldSubject, fieldId: string): Edit[] {
  const raw = readSubject(cpu, withSize(subject));
  const field = findField(subjectFormat(subject.format, raw), fieldId);
  if (raw === undefined || !field) return [];
  const next = (readField(field, raw) + 1) % 2 ** fieldWidth(field);
  return editsOf(cpu, withSize(subject), writeField(field, raw, next));
}

/** The latest edit, if it was made just before the step that is about to run. */
export function editOfStep({ edits, position }: Session): Edit | undefined {
  const last = edits.at(-1);
  return last?.step === position ? last.edit : undefined;
}

/** Says whether the step raises an exception. It is shown beside an edit. */
export function outcomeMessage({ events }: StepTrace): string {
  const exception = eventsOf(events, 'exception').at(0);
  return exception
    ? `The instruction raises ${exceptionText(exception.vector, exception.errorCode)}.`
    : 'The instruction raises no exception.';
}

/** Says which cache, if any, keeps the processor from noticing an edit that has been made. */
export function hiddenEditMessage(session: Session, edit: Edit): string | undefined {
  const { cpu } = session.machine;
  if (edit.kind === 'register') {
    const segment = SEGMENT_REGISTERS.find((name) => name === edit.register);
    return (
      segment &&
      `Only the visible selector changed. ${upper(segment)} goes by its hidden cache until it is loaded again.`
    );
  }
  if (edit.kind !== 'memory') return undefined;
  const touches = (physical: Address | null, size: number): boolean =>
    physical !== null &&
    physical < edit.physical + edit.bytes.length &&
    edit.physical < physical + size;

  const holders = ([...SEGMENT_REGISTERS, 'ldtr', 'tr'] as const).filter((name) => {
    const entry = cpu.mode === 'protected' && peekDescriptor(cpu, cpu[name].selector);
    return (
      entry &&
      touches(physicalOf(cpu, entry.linear), DESCRIPTOR_SIZE) &&
      cacheOriginOf(session, cpu[name].view(), cpu.mode).stale
    );
  });
  if (holders.length > 0) {
    const registers = holders.map(upper).join(', ');
    return plural(holders.length, {
      one: `The hidden cache of ${registers} still holds the old descriptor. Only a new load sees the change.`,
      other: `The hidden caches of ${registers} still hold the old descriptor. Only a new load sees the change.`,
    });
  }
  if (!isPagingOn(cpu)) return undefined;
  const mode = pagingMode(cpu.cr4);
  const [root] = mode.levels;
  if (root.loadedWithCr3 && touches(rootTable(mode, cpu.cr3), mode.entrySize << root.indexBits)) {
    return 'The processor copied the four pointer entries when CR3 was loaded. Only loading CR3 again shows it the change.';
  }
  const cached = cpu.tlb
    .entries()
    .find(
      (entry) =>
        isStale(cpu, entry) &&
        walkPages(cpu, entry.page).entries.some(({ address }) => touches(address, mode.entrySize)),
    );
  return (
    cached &&
    `The TLB still holds the old translation of ${formatAddress(cached.page)}. INVLPG or a load of CR3 would drop it.`
  );
}
