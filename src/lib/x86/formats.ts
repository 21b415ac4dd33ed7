import { cr0Format, cr2Format, cr3Format, cr4Format } from './control-registers';
import { dr6Format, dr7Format } from './debug-registers';
import {
  descriptorFormat,
  isCallGate,
  isGate,
  isSegment,
  kindOf,
  systemDescriptorFormat,
  tableRegisterFormat,
  TASK_GATE,
} from './descriptor';
import { eflagsFormat } from './eflags';
import { errorCodeFormat, pageFaultErrorCodeFormat } from './error-code';
import type { Format } from './field';
import { callGateFormat, interruptGateFormat, taskGateFormat } from './gate';
import {
  largePdeFormat,
  linearAddressFormat,
  paeLargePdeFormat,
  paeLinearAddressFormat,
  paePdeFormat,
  paePteFormat,
  pdeFormat,
  pdpteFormat,
  pteFormat,
} from './page-entry';
import { selectorFormat } from './selector';
import { tss16Format, tssFormat } from './tss';

/** Every format, in the order in which the course meets them. */
export const FORMATS: readonly Format[] = [
  selectorFormat,
  descriptorFormat,
  systemDescriptorFormat,
  tableRegisterFormat,
  callGateFormat,
  interruptGateFormat,
  taskGateFormat,
  errorCodeFormat,
  linearAddressFormat,
  pdeFormat,
  pteFormat,
  largePdeFormat,
  paeLinearAddressFormat,
  pdpteFormat,
  paePdeFormat,
  paeLargePdeFormat,
  paePteFormat,
  pageFaultErrorCodeFormat,
  tssFormat,
  tss16Format,
  eflagsFormat,
  cr0Format,
  cr2Format,
  cr3Format,
  cr4Format,
  dr6Format,
  dr7Format,
];

export function findFormat(id: string): Format | undefined {
  return FORMATS.find((format) => format.id === id);
}

/** The format of an entry of the GDT, an LDT or the IDT, going by its high doubleword. */
export function formatOfEntry(high: number): Format {
  const kind = kindOf(high);
  if (isSegment(kind)) return descriptorFormat;
  if (kind === TASK_GATE) return taskGateFormat;
  if (isCallGate(kind)) return callGateFormat;
  return isGate(kind) ? interruptGateFormat : systemDescriptorFormat;
}
