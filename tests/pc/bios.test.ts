/** What the probes cannot ask Bochs. The expected values are from Ralf Brown's Interrupt List. */
import { describe, expect, test } from 'vitest';
import { keystrokesOf } from '../../src/lib/pc/devices/keys';
import { Machine } from '../../src/lib/pc/machine';
import { bootProgram, comProgram, runBoot, runCom } from './programs';

const ax = (machine: Machine) => machine.cpu.eax & 0xffff;
const carry = (machine: Machine) => machine.cpu.eflags & 1;

describe('a boot sector that never runs STI', () => {
  test.each([1, 0x11])('polls with INT 16h function %i until a key comes, or waits', (number) => {
    const program = `look: mov ah, ${number}\nint 0x16\njz look\nhlt`;
    expect(ax(runBoot(program, { keys: 'a' }))).toBe(0x1e61);
    expect(runBoot(program).end).toBe('waiting-for-key');
  });

  test('sees the tick count go on', () => {
    const machine = runBoot(`
        mov ah, 0
        int 0x1A
        mov bx, dx
again:  mov ah, 0
        int 0x1A
        mov cx, 1000
        loop $
        cmp dx, bx
        je again
        hlt`);
    expect([machine.end, machine.cpu.edx - machine.cpu.ebx]).toEqual(['halt', 1]);
  });
});

test('a DOS program sees the tick count go on through INT 21h after CLI', () => {
  const machine = runCom(`
        cli
        mov ds, bx
        mov si, [0x46C]
again:  mov ah, 0x2C
        int 0x21
        mov cx, 1000
        loop $
        cmp si, [0x46C]
        je again
        ret`);
  expect(machine.end).toBe('exit');
});

// Stored answers hold step numbers. Each count is the INT and the instructions of its stub.
test.each([
  ['mov ah, 0x0E\nint 0x10', 3],
  ['mov ah, 0\nint 0x13', 3],
  ['mov ah, 0x88\nint 0x15', 4],
  ['mov ah, 1\nint 0x16', 4],
  ['mov ah, 0\nint 0x1A', 3],
  ['mov ah, 2\nint 0x21', 4],
  ['nop\nint 8', 9],
  ['nop\nint 9', 8],
])('%j keeps its %i steps', (call, steps) => {
  const machine = new Machine(comProgram(`${call}\ncli\nhlt`));
  machine.run(100);
  expect(machine.cpu.steps - 3).toBe(steps);
});

test('INT 8 keeps DX from a hook on INT 1Ch', () => {
  const program = 'mov dword [0x1C * 4], hook\nsti\nhlt\ncli\nhlt\nhook: mov dx, 7\ninc bx\niret';
  const { edx, ebx } = runBoot(program).cpu;
  expect([edx, ebx]).toEqual([0, 1]);
});

describe('the wait of INT 15h', () => {
  const wait = (microseconds: number) =>
    `mov cx, ${microseconds >>> 16}\nmov dx, ${microseconds & 0xffff}\nmov ah, 0x86\nstc\nint 0x15`;

  test.each([250, 1000, 3_000_000])('lasts %i microseconds, in few steps', (microseconds) => {
    const machine = runBoot(`${wait(microseconds)}\nhlt`);
    expect(machine.seconds).toBeCloseTo(microseconds / 1e6, 5);
    expect([carry(machine), machine.cpu.esp]).toEqual([0, 0xffd6]);
    expect(machine.cpu.steps).toBeLessThan(1000);
  });

  test('can be used by a handler that interrupts another wait', () => {
    const machine = runBoot(`
        mov dword [0x1C * 4], hook
        ${wait(200_000)}
        hlt
hook:   push cx
        ${wait(5000)}
        pop cx
        inc bx
        iret`);
    expect(machine.seconds).toBeCloseTo(0.2, 4);
    expect(machine.cpu.ebx).toBe(3);
  });
});

test('the alarm of INT 1Ah calls INT 4Ah at its second', () => {
  const machine = runBoot(`
        mov dword [0x4A * 4], ring
        mov ah, 6
        mov cx, 0x1200
        mov dh, 3
        int 0x1A
        sti
idle:   hlt
        jmp idle
ring:   hlt`);
  expect(machine.end).toBe('halt');
  expect(machine.seconds).toBeCloseTo(3, 3);
});

test("a floppy's sector 19 is not found", () => {
  const machine = runBoot('mov ax, 0x0201\nmov cx, 19\nint 0x13\nhlt');
  expect([ax(machine), carry(machine)]).toEqual([0x0400, 1]);
});

describe('INT 9', () => {
  const after = (codes: number[], setUp = '') => {
    const machine = new Machine(
      bootProgram(`${setUp}\nsti\nidle: hlt\njmp idle\nhook: inc bx\niret`),
    );
    machine.sendKeys(codes);
    machine.run(10_000);
    return machine;
  };
  const firstKey = ({ memory }: Machine) => memory.read(0x41e, 2);
  const shiftState = ({ memory }: Machine) => memory.read(0x417, 1);

  test.each([
    ['{Alt+Tab}', 0xa500],
    ['{Alt+Enter}', 0x1c00],
    ['{Control+Shift+z}', 0x2c1a],
    ['\x03', 0x2e03],
  ])('makes %j the key %i', (text, key) => {
    expect(firstKey(after(keystrokesOf(text).flat()))).toBe(key);
  });

  test('makes one character of the digits typed on the keypad with Alt', () => {
    expect(firstKey(after([0x38, 0x4f, 0xcf, 0x4d, 0xcd, 0x4c, 0xcc, 0xb8]))).toBe(165);
  });

  test('keeps Ctrl held while either of its keys is', () => {
    expect(shiftState(after([0x1d, 0xe0, 0x1d, 0x9d]))).toBe(0x04);
  });

  test('switches a lock once while its key repeats', () => {
    expect(shiftState(after([0x3a, 0x3a, 0xba, 0xe0, 0x52, 0xe0, 0x52, 0xe0, 0xd2]))).toBe(0xc0);
  });

  test('takes the Shift that comes with a grey key for no Shift', () => {
    expect(shiftState(after([0xe0, 0x2a]))).toBe(0);
  });

  test('calls INT 5 for Print Screen', () => {
    const machine = after([0xe0, 0x37, 0xe0, 0xb7], 'mov dword [5 * 4], hook');
    expect([machine.cpu.ebx, firstKey(machine)]).toEqual([1, 0]);
  });

  test('resets the PC for Ctrl-Alt-Del', () => {
    expect(after(keystrokesOf('{Control+Alt+Delete}').flat()).end).toBe('shutdown');
  });
});

test('INT 16h function 00h leaves the character E0h alone when it has no scan code', () => {
  expect(ax(runBoot('mov ah, 5\nmov cx, 0xE0\nint 0x16\nmov ah, 0\nint 0x16\nhlt'))).toBe(0xe0);
});
