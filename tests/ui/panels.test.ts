import { describe, expect, test } from 'vitest';
import { readFileSync } from 'node:fs';
import { assembleText } from '../../src/lib/assembler/assemble';
import { Session } from '../../src/lib/debugger/session';
import { lineRange } from '../../src/lib/ui/lesson/line-range';
import { isLit } from '../../src/lib/ui/debugger/highlight';
import { disassemblyTable } from '../../src/lib/ui/panels/code-tables';
import { descriptorTable } from '../../src/lib/ui/panels/descriptor-tables';
import { memoryTable, stackTable, tssTable } from '../../src/lib/ui/panels/memory-tables';
import { directoryTable, pageTable, tlbTable } from '../../src/lib/ui/panels/page-tables';
import { keyActions } from '../../src/lib/ui/panels/key-events';
import { readHex } from '../../src/lib/ui/panels/read-hex';
import { registersOf, taughtRegisters } from '../../src/lib/ui/panels/registers';
import { editsOf } from '../../src/lib/ui/panels/subject';
import type { GridTable } from '../../src/lib/ui/panels/table';

function runToHere(code: string, descriptors = '') {
  const source = `%include "flat.inc"\n%include "paging.inc"\nmain:\n${code}\nhere: finish\ngdt: flat_segments\n${descriptors}\ngdt_end:`;
  const { program, diagnostics } = assembleText(source, {
    readFile: (name) => readFileSync(`content/include/${name}`),
  });
  expect(diagnostics).toEqual([]);
  const session = new Session(program!);
  expect(session.run(100_000, { kind: 'label', label: 'here' })).toBe('goal');
  return { session, cpu: session.machine.cpu };
}

const row = (table: GridTable, index: number) =>
  table
    .row(index)
    .cells.map(({ text }) => text)
    .join('|');

describe('descriptor tables', () => {
  const { cpu } = runToHere('', 'dq 0x0000D2083EA07B3E, 0x0000EC0201503400, 0x9040160000000FFF, 0');
  const gdt = descriptorTable(cpu, 'gdt', []);

  test('each kind of entry is decoded', () => {
    expect(gdt.count).toBe(10);
    expect([0, 1, 6, 7, 8, 9].map((index) => row(gdt, index))).toEqual([
      '0|0000|null||',
      '1|0008|00000000 FFFFFFFF|0|readable code, 32-bit',
      '6|0030|00083EA0 00007B3E|2|writable data, 16-bit',
      '7|0038|→ 0150:00003400|3|32-bit call gate, count 2',
      '8|0040|90000000 00000FFF|0|not present: writable expand-down data, 32-bit',
      '9|0048|empty||',
    ]);
  });

  test('the DPL has no column until privilege is taught', () => {
    const table = descriptorTable(cpu, 'gdt', [], ['privilege']);
    expect(table.columns.map(({ title }) => title)).not.toContain('DPL');
    expect(row(table, 6)).toBe('6|0030|00083EA0 00007B3E|writable data, 16-bit');
  });

  test('a null LDTR has no table, and the TSS shows its ring 0 stack', () => {
    expect(descriptorTable(cpu, 'ldt', []).count).toBe(0);
    expect([1, 2].map((index) => row(tssTable(cpu), index))).toEqual([
      '04|ESP0|00090000',
      '08|SS0|0010',
    ]);
  });

  test('in real mode the IDT is the table of 256 vectors', () => {
    const session = new Session(assembleText('org 100h\nmov word [es:0], 0\nret').program!);
    session.edit({ kind: 'memory', physical: 0x84, bytes: [0x78, 0x56, 0x34, 0x12] });
    const idt = descriptorTable(session.machine.cpu, 'idt', []);
    expect([idt.count, row(idt, 0x21)]).toEqual([256, '21|00000084|1234:5678']);
  });
});

describe('with paging on', () => {
  const { cpu } = runToHere(`map_low_memory
    clear_page 0x12000
    mov dword [DIRECTORY + 4], 0x12007
    mov dword [0x12000], 0x205005
    mov dword [0x12004], 0x150003
    mov dword [0x205000], 0x21216948
    enable_paging
    mov eax, [0x400000]
    mov dword [0x12000], 0x206005
    push dword 0x1234`);

  test('the directory and a table show their entries and bits', () => {
    expect(row(directoryTable(cpu, 1), 1)).toBe('1|00012027|U W A');
    expect([0, 1, 2].map((index) => row(pageTable(cpu, 1, undefined), index))).toEqual([
      '0|00206005|U R',
      '1|00150003|S W',
      '2|00000000|absent',
    ]);
    expect(pageTable(cpu, 2, undefined).caption).toBe(
      'Linear 00800000 to 00BFFFFF has no page table.',
    );
  });

  test('the TLB marks an entry that the tables have left behind', () => {
    const tlb = tlbTable(cpu, 0x400000);
    expect(row(tlb, tlb.follow!)).toBe('00400000|00205000|data|stale, user, read-only');
  });

  test('memory is shown by physical or by linear address', () => {
    const at = (space: 'linear' | 'physical', address: number) => {
      const table = memoryTable(cpu, { space, address, rowSize: 4, codePage: 'cp437' });
      return row(table, table.follow!);
    };
    expect(at('physical', 0x205000)).toBe('00205000|48|69|21|21|Hi!!');
    expect(at('linear', 0x402000)).toBe('00402000|··|··|··|··|····');
    expect(at('physical', 0xffff_fffc)).toMatch(/^FFFFFFFC/);
    expect(row(stackTable(cpu), 0)).toBe('ESP|0008FFFC|00001234|0008FFFC');
  });

  test('an edit across two pages goes to both frames', () => {
    expect(editsOf(cpu, { title: '', size: 4, place: { linear: 0x400ffe } }, 0x44332211n)).toEqual([
      { kind: 'memory', physical: 0x206ffe, bytes: [0x11, 0x22] },
      { kind: 'memory', physical: 0x150000, bytes: [0x33, 0x44] },
    ]);
  });

  test('registers that are not taught yet are left out, unless a link names them', () => {
    const names = (...given: [Parameters<typeof taughtRegisters>[1], string?]) => {
      const { control, system } = taughtRegisters(cpu, ...given);
      return [...control, ...system].map(({ name }) => name).join(' ');
    };
    expect(names([])).toBe('eip eflags cr2 cr3 cr0 gdtr idtr cr4');
    expect(names(['paging'])).toBe('eip eflags cr0 gdtr idtr');
    expect(names(['paging', 'control-registers'])).toBe('eip eflags gdtr');
    expect(names(['paging', 'control-registers'], 'reg:cr3')).toBe('eip eflags cr3 gdtr');
  });

  test('registers name their flags', () => {
    expect(registersOf(cpu).control.find(({ name }) => name === 'cr0')).toMatchObject({
      value: 'E0000011',
      flags: 'PG CD NW ET PE',
    });
  });
});

test('the disassembly starts at CS:EIP', () => {
  const { session } = runToHere('');
  expect(row(disassemblyTable(session), 0)).toMatch(/^0008:0000\w{4}\|CDFF\|int (0x)?0?ffh?$/i);
});

test('a label alone on its line stands for the code after it, and a range stops at its last code', () => {
  const { program } = assembleText('org 100h\nfirst:\n  nop\n  nop\n\n; why\nnext: ret');
  expect(lineRange(program!, 'first')).toMatchObject({ line: 3, last: 3 });
  expect(lineRange(program!, 'first..next')).toMatchObject({ line: 3, last: 4 });
});

test('lines light one another when they overlap in one file', () => {
  expect(isLit('line:3-5', 'line:5')).toBe(true);
  expect(isLit('line:3-5', 'line:6')).toBe(false);
  expect(isLit('line:3-5', 'line:4@boot.inc')).toBe(false);
  expect(isLit(undefined, undefined)).toBe(false);
});

test('a typed value must fit its place', () => {
  expect([readHex('0FFh', 1), readHex('100', 1), readHex('zz', 4)]).toEqual([
    255n,
    undefined,
    undefined,
  ]);
});

test('Shift is pressed or let go where the real layout differs from the US one', () => {
  const down = (key: string, shiftKey: boolean) =>
    keyActions({ type: 'keydown', key, shiftKey }).join(' ');
  expect(down('A', true)).toBe('A,down');
  expect(down('A', false)).toBe('Shift,down A,down Shift,up');
  expect(down('/', true)).toBe('Shift,up /,down Shift,down');
  expect(down('Shift', true)).toBe('Shift,down');
});

test('under PAE the caption does not call what CR3 points at a directory', () => {
  const { cpu } = runToHere('mov eax, 0x20\nmov cr4, eax\nmov eax, 0x10020\nmov cr3, eax');
  expect(directoryTable(cpu, 0).caption).toBe('Directories of PDPT 00010020');
});
