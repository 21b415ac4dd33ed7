import type { Cpu } from '../../cpu/cpu';
import type { SegmentRegister } from '../../cpu/state/segment-register';
import type { EditableRegister } from '../../debugger/edits';
import { formatAddress } from '../../x86/address';
import { cr0Format, cr4Format } from '../../x86/control-registers';
import { kindName } from '../../x86/descriptor';
import { eflagsFormat } from '../../x86/eflags';
import { fieldWidth, readField, type Format } from '../../x86/field';
import { findFormat } from '../../x86/formats';
import { hex16, hex32 } from '../../x86/hex';
import type { Topic } from '../lesson/topics';
import { readRegister, type InspectorSubject } from './subject';

export interface RegisterItem {
  /** In lower case, as in a highlight key. */
  name: string;
  value: string;
  subject: InspectorSubject;
  /** The flags that are set. */
  flags?: string;
}

export interface SegmentItem extends RegisterItem {
  /** `contents` is the same for two caches that hold the same values. */
  cache: {
    contents: string;
    base: string;
    limit: string;
    dpl: string;
    type: string;
    subject: InspectorSubject;
  };
}

export interface Registers {
  general: RegisterItem[];
  control: RegisterItem[];
  segments: SegmentItem[];
  system: RegisterItem[];
}

const GENERAL = ['eax', 'ebx', 'ecx', 'edx', 'esi', 'edi', 'ebp', 'esp'] as const;
const DEBUG = ['dr0', 'dr1', 'dr2', 'dr3', 'dr6', 'dr7'] as const;
/** The topic that brings in each register. The GDTR is left out only in real mode, which has no use for it. */
const TOPIC_OF: Partial<Record<string, Topic>> = {
  cr0: 'control-registers',
  gdtr: 'control-registers',
  idtr: 'control-registers',
  ldtr: 'control-registers',
  tr: 'privilege',
  cr2: 'paging',
  cr3: 'paging',
  cr4: 'paging',
};
/** DR7's enable bits and GD. */
const DR7_ARMED = 0x20ff;

function flagsOf({ fields }: Format, raw: number): string {
  const set = fields.map((field) => {
    const value = readField(field, BigInt(raw));
    return value === 0 ? '' : fieldWidth(field) === 1 ? field.label : `${field.label}=${value}`;
  });
  return set.filter(Boolean).reverse().join(' ');
}

function register(cpu: Cpu, name: EditableRegister, flags?: Format): RegisterItem {
  const value = readRegister(cpu, name);
  const format = name === 'cr2' ? undefined : findFormat(name)?.id;
  return {
    name,
    value: hex32(value),
    flags: flags && flagsOf(flags, value),
    subject: { title: name.toUpperCase(), size: 4, format, place: { register: name } },
  };
}

function segment(
  cpu: Cpu,
  { name, selector, base, limit, usable, kind, dpl, big }: SegmentRegister,
): SegmentItem {
  const title = name.toUpperCase();
  const isSystem = name === 'ldtr' || name === 'tr';
  const cache: InspectorSubject = {
    title: `The hidden cache of ${title}`,
    size: 0,
    place: { cache: name },
  };
  const format = cpu.mode === 'protected' ? 'selector' : undefined;
  const type = isSystem ? kindName(kind) : `${kindName(kind)}, ${big ? 32 : 16}-bit`;
  return {
    name,
    value: hex16(selector),
    subject: isSystem ? cache : { title, size: 2, format, place: { register: name } },
    cache: usable
      ? {
          contents: [base, limit, dpl, kind, big].join(),
          base: formatAddress(base),
          limit: hex32(limit),
          dpl: String(dpl),
          type,
          subject: cache,
        }
      : {
          contents: '',
          base: '',
          limit: '',
          dpl: '',
          type: 'null: any use faults',
          subject: cache,
        },
  };
}

function tableRegister(cpu: Cpu, name: 'gdtr' | 'idtr'): RegisterItem {
  const { base, limit } = cpu[name];
  return {
    name,
    value: formatAddress(base),
    flags: `limit ${hex16(limit)}`,
    subject: {
      title: `The base of ${name.toUpperCase()}`,
      size: 4,
      place: { register: `${name}.base` },
    },
  };
}

/** LDTR and TR are left out until they are loaded, and the debug registers until they are used. */
export function registersOf(cpu: Cpu): Registers {
  const loaded = [cpu.ldtr, cpu.tr].filter(({ selector }) => selector !== 0);
  const debugging = cpu.dr7 & DR7_ARMED || cpu.debugAddresses.some(Boolean) || cpu.dr6 & 0xe00f;
  return {
    general: GENERAL.map((name) => register(cpu, name)),
    control: [
      register(cpu, 'eip'),
      register(cpu, 'eflags', eflagsFormat),
      register(cpu, 'cr2'),
      register(cpu, 'cr3'),
      register(cpu, 'cr0', cr0Format),
    ],
    segments: [cpu.cs, cpu.ss, cpu.ds, cpu.es, cpu.fs, cpu.gs, ...loaded].map((each) =>
      segment(cpu, each),
    ),
    system: [
      tableRegister(cpu, 'gdtr'),
      tableRegister(cpu, 'idtr'),
      register(cpu, 'cr4', cr4Format),
      ...(debugging ? DEBUG.map((name) => register(cpu, name)) : []),
    ],
  };
}

/** Leaves out the registers of topics that are not taught yet, but for one that a link asks for. */
export function taughtRegisters(
  cpu: Cpu,
  untaught: readonly Topic[] = [],
  asked?: string,
): Registers {
  const isShown = ({ name }: RegisterItem): boolean =>
    !untaught.some((topic) => topic === TOPIC_OF[name]) ||
    `reg:${name}` === asked ||
    (name === 'gdtr' && cpu.mode !== 'real');
  const { general, control, segments, system } = registersOf(cpu);
  return {
    general,
    control: control.filter(isShown),
    segments: segments.filter(isShown),
    system: system.filter(isShown),
  };
}

/** Every value of the panel under an id. Comparing two of these shows which values have changed. */
export function shownValues({
  general,
  control,
  segments,
  system,
}: Registers): Record<string, string> {
  return Object.fromEntries([
    ...[...general, ...control, ...segments, ...system].map(({ name, value }) => [name, value]),
    ...segments.map(({ name, cache }) => [`${name} cache`, cache.contents]),
  ]);
}
