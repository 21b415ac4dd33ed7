/** The task switch (SDM vol. 3, 7.3). */
import { CR0_TS } from '../../x86/control-registers';
import { DR6_BS, DR6_BT, DR7_LOCAL } from '../../x86/debug-registers';
import { baseOf, DESCRIPTOR_BUSY, isConforming, KIND_32_BIT, limitOf } from '../../x86/descriptor';
import { ALL_FLAGS, FLAG_ALWAYS_SET, FLAG_NT, FLAG_VM } from '../../x86/eflags';
import { isNullSelector, SELECTOR_INDEX } from '../../x86/selector';
import { TSS_LINK } from '../../x86/tss';
import { probeSystem, readSystem, writeSystem } from '../memory/access';
import type { CpuState } from '../state/cpu-state';
import { checksAlignment } from '../memory/checked-access';
import { dataIsPresent, stackIsPresent } from '../rules/segments';
import * as rules from '../rules/tasks';
import { codeIsPresent, entryPointInLimit, realEntryPointInLimit } from '../rules/transfers';
import type { SegmentRegister } from '../state/segment-register';
import {
  enterCode,
  loadFromEntry,
  loadNull,
  loadParagraph,
  loadSegment,
  readSavedDescriptor,
  setCpl,
} from '../segments/load';
import type { TableEntry } from '../state/table-entry';
import { loadCr3, setControlRegister } from '../system/control-registers';
import type { TaskPhase, TaskSwitchCause, TssPlace } from '../trace';
import { currentTss } from '../transfers/events';
import { layoutOf, probeTss, readTaskState, saveTaskState, type TaskState } from './state';
import { markBusy } from '../segments/descriptor-tables';
import { openFrame } from '../transfers/frame';

function placeOfEntry({ selector, low, high, kind }: TableEntry): TssPlace {
  return {
    selector,
    base: baseOf(low, high),
    limit: limitOf(low, high),
    bits: kind & KIND_32_BIT ? 32 : 16,
  };
}

function markAvailable(cpu: CpuState, selector: number): void {
  const address = (cpu.gdtr.base + (selector & SELECTOR_INDEX) + 4) >>> 0;
  probeSystem(cpu, address, true);
  writeSystem(cpu, address, 4, readSystem(cpu, address, 4) & ~DESCRIPTOR_BUSY);
}

/** Everything that cannot fail. Each segment register gets its selector, but no descriptor yet. */
function loadRegisters(cpu: CpuState, state: TaskState, nested: boolean): void {
  setControlRegister(cpu, 0, cpu.cr0 | CR0_TS);
  cpu.dr7 = (cpu.dr7 & ~DR7_LOCAL) >>> 0;
  cpu.eip = state.eip;
  cpu.eflags = (state.eflags & ALL_FLAGS) | FLAG_ALWAYS_SET | (nested ? FLAG_NT : 0);
  state.registers.forEach((value, index) => cpu.setRegister(index, 4, value));
  cpu.segments.forEach((segment, index) => segment.loadUnusable(state.selectors[index]));
  cpu.ldtr.loadUnusable(state.ldt);
  // Until the new stack has passed its checks, a fault must be delivered on an inner one.
  setCpl(cpu, 3);
  // The new task may check alignment, and this step can still push on its stack.
  cpu.onSlowPath ||= checksAlignment(cpu);
}

function loadLdt(cpu: CpuState, tss: TssPlace): void {
  const { selector } = cpu.ldtr;
  if (isNullSelector(selector)) return loadNull(cpu, cpu.ldtr, selector, 'null');
  const ldt = cpu.scratch.other.select(selector, 'tss', tss.base + layoutOf(tss).ldt);
  rules.taskLdtInGdt.enforce(cpu, ldt);
  readSavedDescriptor(cpu, ldt, 'ldt');
  rules.taskLdtIsLdt.enforce(cpu, ldt);
  rules.taskLdtIsPresent.enforce(cpu, ldt);
  loadFromEntry(cpu, cpu.ldtr, ldt, selector);
}

function loadStack(cpu: CpuState, stack: TableEntry): void {
  rules.taskStackNotNull.enforce(cpu, stack);
  readSavedDescriptor(cpu, stack, 'stack');
  rules.taskStackIsWritableData.enforce(cpu, stack);
  stackIsPresent.enforce(cpu, stack);
  rules.taskStackDpl.enforce(cpu, stack);
  rules.taskStackRpl.enforce(cpu, stack);
  loadSegment(cpu, cpu.ss, stack);
}

function loadData(cpu: CpuState, segment: SegmentRegister, data: TableEntry): void {
  if (isNullSelector(data.selector)) return loadNull(cpu, segment, data.selector, 'null');
  readSavedDescriptor(cpu, data, 'data');
  rules.taskDataIsReadable.enforce(cpu, data);
  if (!isConforming(data.kind)) rules.taskDataPrivilege.enforce(cpu, data);
  dataIsPresent.enforce(cpu, data);
  loadSegment(cpu, segment, data);
}

function loadCode(cpu: CpuState, code: TableEntry): void {
  rules.taskCodeNotNull.enforce(cpu, code);
  readSavedDescriptor(cpu, code, 'code');
  rules.taskCodeIsCode.enforce(cpu, code);
  if (isConforming(code.kind)) rules.taskConformingDpl.enforce(cpu, code);
  else rules.taskCodeDpl.enforce(cpu, code);
  codeIsPresent.enforce(cpu, code);
  enterCode(cpu, code, code.rpl);
}

/** The order of these checks differs between processors. This is the order of Bochs. */
function loadDescriptors(cpu: CpuState, tss: TssPlace): void {
  const { code, stack, other } = cpu.scratch;
  const layout = layoutOf(tss);
  const select = (entry: TableEntry, segment: SegmentRegister): TableEntry =>
    entry.select(
      segment.selector,
      'tss',
      tss.base + layout.segments + cpu.segments.indexOf(segment) * layout.slot,
    );

  select(code, cpu.cs);
  code.offset = cpu.eip | 0;
  code.offsetAddress = (tss.base + layout.eip) | 0;
  loadStack(cpu, select(stack, cpu.ss));
  setCpl(cpu, code.rpl);
  for (const segment of [cpu.ds, cpu.es, cpu.fs, cpu.gs])
    loadData(cpu, segment, select(other, segment));
  loadCode(cpu, code);
}

/** The checks that a fault handler sees as the new task's own. */
function startTask(cpu: CpuState, tss: TssPlace, state: TaskState, errorCode: number | null): void {
  if (state.cr3 !== null && state.cr3 !== cpu.cr3) loadCr3(cpu, state.cr3);
  loadLdt(cpu, tss);
  const isV86 = (cpu.systemFlags & FLAG_VM) !== 0;
  if (isV86) for (const segment of cpu.segments) loadParagraph(cpu, segment, segment.selector);
  else loadDescriptors(cpu, tss);
  if (state.trap) cpu.pendingDebug |= DR6_BT;
  if (errorCode !== null) {
    const frame = openFrame(cpu, layoutOf(tss).slot);
    frame.push(cpu, 'error-code', errorCode);
    frame.close(cpu);
  }
  if (isV86) realEntryPointInLimit.enforce(cpu, cpu.eip);
  else entryPointInLimit.enforce(cpu, cpu.scratch.code);
}

/** `tss` is a present TSS descriptor that the cause may use. */
export function switchTask(
  cpu: CpuState,
  tss: TableEntry,
  cause: TaskSwitchCause,
  errorCode: number | null,
): void {
  const from = currentTss(cpu);
  const to = placeOfEntry(tss);
  const nested = cause === 'call' || cause === 'interrupt';
  const note = (phase: TaskPhase): void =>
    void cpu.trace?.push({ kind: 'task', cause, from, to, ...phase });

  note({ phase: 'begin' });
  cpu.pendingDebug &= ~DR6_BS;
  cpu.shadow = 0;
  rules.newTssIsLongEnough.enforce(cpu, tss);
  rules.oldTssIsLongEnough.enforce(cpu, layoutOf(from).ldt - 1);
  probeTss(cpu, to, 0, layoutOf(to).minimumLimit, false);
  if (nested) probeTss(cpu, to, TSS_LINK, TSS_LINK + 1, true);

  if (!nested) {
    markAvailable(cpu, from.selector);
    note({ phase: 'busy', selector: from.selector, busy: false });
  }
  note({
    phase: 'save',
    values: saveTaskState(cpu, from, cause === 'iret' ? cpu.eflags & ~FLAG_NT : cpu.eflags),
  });
  if (nested) {
    writeSystem(cpu, (to.base + TSS_LINK) >>> 0, 2, from.selector, 'tss');
    note({ phase: 'link' });
  }
  const state = readTaskState(cpu, to);
  if (cause !== 'iret') {
    markBusy(cpu, tss);
    note({ phase: 'busy', selector: to.selector, busy: true });
  }

  // The commit point. Whatever goes wrong from here on goes wrong in the new task.
  note({ phase: 'commit' });
  loadFromEntry(cpu, cpu.tr, tss, tss.selector);
  loadRegisters(cpu, state, nested);
  cpu.commit();
  note({ phase: 'load', values: state.values });
  startTask(cpu, to, state, errorCode);
  note({ phase: 'end' });
}
