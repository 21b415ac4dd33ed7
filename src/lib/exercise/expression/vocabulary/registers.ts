import type { Cpu } from '../../../cpu/cpu';
import type { SegmentRegister } from '../../../cpu/state/segment-register';
import { GENERAL_REGISTERS, type EditableRegister } from '../../../debugger/edits';
import { cr0Format, cr3Format, cr4Format } from '../../../x86/control-registers';
import { dr6Format, dr7Format } from '../../../x86/debug-registers';
import { kindName, validOffsets } from '../../../x86/descriptor';
import { eflagsFormat } from '../../../x86/eflags';
import { hex16 } from '../../../x86/hex';
import { indexOf, rplOf, selectorFormat, usesLdt } from '../../../x86/selector';
import {
  BOOLEAN,
  member,
  NUMBER,
  recordType,
  TEXT,
  type Member,
  type Members,
  type Type,
} from '../types';
import { numberWith, SELECTOR } from './bit-fields';

/** A copy, so that `let before = ds` keeps what was there. */
export type SegmentValue = Pick<
  SegmentRegister,
  'selector' | 'base' | 'limit' | 'attributes' | 'usable'
>;

// `attributes` holds bits 8 to 23 of the descriptor's high doubleword.
const bits = (doc: string, low: number, width = 1): Member<SegmentValue> =>
  member(NUMBER, doc, ({ attributes }) => (attributes >> low) & ((1 << width) - 1));
const KIND = 0x1f;
const BIG = 1 << 14;

function offsets({ attributes, limit }: SegmentValue): { first: number; last: number } {
  return validOffsets(attributes & KIND, limit, (attributes & BIG) !== 0);
}

export const SEGMENT = recordType<SegmentValue>(
  'segment register',
  {
    selector: member(SELECTOR, 'The visible part', ({ selector }) => selector),
    index: member(NUMBER, "The selector's index", ({ selector }) => indexOf(selector)),
    ti: member(NUMBER, "The selector's table bit", ({ selector }) => Number(usesLdt(selector))),
    rpl: member(NUMBER, "The selector's RPL", ({ selector }) => rplOf(selector)),
    base: member(NUMBER, 'The cached base', ({ base }) => base),
    limit: member(NUMBER, 'The cached limit, in bytes', ({ limit }) => limit),
    first: member(NUMBER, 'The lowest valid offset', (segment) => offsets(segment).first),
    last: member(NUMBER, 'The highest valid offset', (segment) => offsets(segment).last),
    access: bits('The cached access byte', 0, 8),
    type: bits('The cached type', 0, 4),
    s: bits('The cached S bit', 4),
    dpl: bits('The cached DPL', 5, 2),
    p: bits('The cached P bit', 7),
    db: bits('The cached D/B bit', 14),
    g: bits('The cached G bit', 15),
    kind: member(TEXT, 'The type in words', ({ attributes }) => kindName(attributes & KIND)),
    usable: member(BOOLEAN, 'False after a null selector was loaded', ({ usable }) => usable),
  },
  {
    asNumber: (value) => BigInt((value as SegmentValue).selector),
    formatOf: () => selectorFormat,
    show: (value) => `${hex16((value as SegmentValue).selector)}h`,
  },
);

/** Bits `low` and up of a register. Writing them leaves its other bits alone. */
function register(
  name: EditableRegister,
  read: (cpu: Cpu) => number,
  doc: string,
  { type = NUMBER, low = 0, width = 32 }: { type?: Type; low?: number; width?: number } = {},
): Member {
  const mask = ((1n << BigInt(width)) - 1n) << BigInt(low);
  const whole = (cpu: Cpu): bigint => BigInt(read(cpu) >>> 0);
  return {
    type,
    doc,
    read: (_, { session }) => (whole(session.machine.cpu) & mask) >> BigInt(low),
    write(_, value, { session }) {
      const merged = (whole(session.machine.cpu) & ~mask) | ((value << BigInt(low)) & mask);
      session.edit({ kind: 'register', register: name, value: Number(merged) });
    },
  };
}

function generalRegisters(): Members {
  const members: Members = {};
  for (const name of [...GENERAL_REGISTERS, 'eip'] as const) {
    const read = (cpu: Cpu): number => cpu[name];
    const part = (low: number, width: number): Member =>
      register(name, read, `Bits ${low} to ${low + width - 1} of ${name.toUpperCase()}`, {
        low,
        width,
      });
    members[name] = register(
      name,
      read,
      name === 'eip' ? 'The offset of the next instruction' : 'A general register',
    );
    members[name.slice(1)] = part(0, 16);
    if (!name.endsWith('x')) continue;
    members[`${name[1]}l`] = part(0, 8);
    members[`${name[1]}h`] = part(8, 8);
  }
  return members;
}

function segmentRegisters(): Members {
  const names = ['cs', 'ds', 'es', 'fs', 'gs', 'ss', 'ldtr', 'tr'] as const;
  const doc = 'A selector with its hidden descriptor cache';
  return Object.fromEntries(
    names.map((name) => [
      name,
      member(SEGMENT, doc, (_, { session }) => session.machine.cpu[name].snapshot()),
    ]),
  );
}

function tableRegister(name: 'gdtr' | 'idtr'): Member {
  type Bounds = Cpu['gdtr'];
  const part = (field: 'base' | 'limit', doc: string): Member<Bounds> => ({
    ...register(`${name}.${field}`, (cpu) => cpu[name][field], doc, {
      width: field === 'base' ? 32 : 16,
    }),
    read: (bounds: Bounds) => BigInt(bounds[field]),
  });
  const type = recordType<Bounds>(name.toUpperCase(), {
    base: part('base', 'The linear address of the table'),
    limit: part('limit', 'The offset of its last byte'),
  });
  return member(
    type,
    `Where the ${name.slice(0, 3).toUpperCase()} is`,
    (_, { session }) => session.machine.cpu[name],
  );
}

function systemRegisters(): Members {
  const formats = {
    eflags: eflagsFormat,
    cr0: cr0Format,
    cr3: cr3Format,
    cr4: cr4Format,
    dr6: dr6Format,
    dr7: dr7Format,
  };
  const members: Members = {
    cr2: register('cr2', (cpu) => cpu.cr2, 'The address of the last page fault'),
  };
  for (const name of Object.keys(formats) as (keyof typeof formats)[]) {
    const type = numberWith(name.toUpperCase(), formats[name]);
    members[name] = register(name, (cpu) => cpu[name], formats[name].sentence, { type });
  }
  for (const n of [0, 1, 2, 3] as const) {
    members[`dr${n}`] = register(
      `dr${n}`,
      (cpu) => cpu.debugAddresses[n],
      `The address of breakpoint ${n}`,
    );
  }
  return members;
}

export const REGISTER_MEMBERS: Members = {
  ...generalRegisters(),
  ...segmentRegisters(),
  ...systemRegisters(),
  gdtr: tableRegister('gdtr'),
  idtr: tableRegister('idtr'),
};
