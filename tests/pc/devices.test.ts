import { describe, expect, test } from 'vitest';
import { keystrokesOf } from '../../src/lib/pc/devices/keys';
import { Machine } from '../../src/lib/pc/machine';
import { bootProgram, debugBytes, runBoot } from './programs';

// Bochs 2.7 departs from the data sheets in these four.
test.each([
  // The first pulse ends after its 200 ticks, and the new count waits.
  [1, 0xf2],
  [5, 0xfa],
])('a new count in mode %i of the timer leaves the running count alone', (mode, status) => {
  const machine = runBoot(`
%macro put 2
        mov al, %2
        out %1, al
%endmacro
        put 0x43, ${0xb0 + mode * 2}
        put 0x42, 200
        put 0x42, 0
        put 0x61, 1
        put 0x42, 0
        put 0x42, 0x70
        mov cx, 2000
        loop $
        put 0x43, 0xC8
        in al, 0x42
        out 0xE9, al
        in al, 0x42
        in al, 0x42
        out 0xE9, al
        hlt`);
  // 2,000 steps are 239 ticks, so the count has passed 0.
  expect(debugBytes(machine)).toEqual([status, 0xff]);
});

test('the weekday counts on from what was written, whatever the date', () => {
  const registers = [0x0306, 0x2304, 0x5902, 0x5900].map((ax) => `mov ax, ${ax}\nout 0x70, ax`);
  const wait = 'mov ah, 0x86\nmov cx, 20\nint 0x15';
  const machine = runBoot(
    `${registers.join('\n')}\n${wait}\nmov al, 6\nout 0x70, al\nin al, 0x71\nhlt`,
  );
  expect(machine.cpu.eax & 0xff).toBe(4);
});

test('a poll of the PIC acknowledges the request', () => {
  const machine = runBoot(`
again:  mov al, 0x0C
        out 0x20, al
        in al, 0x20
        test al, al
        jz again
        hlt`);
  expect([machine.cpu.eax & 0xff, machine.pics.registers().master.inService]).toEqual([0x80, 1]);
});

test('the clock shows 17:00 as 5 PM in twelve-hour mode', () => {
  const machine = runBoot(
    'mov ax, 0x1704\nout 0x70, ax\nmov ax, 0x000B\nout 0x70, ax\nmov al, 4\nout 0x70, al\nin al, 0x71\nhlt',
  );
  expect(machine.cpu.eax & 0xff).toBe(0x85);
});

describe('time', () => {
  const countTicks = (setUp: string, wait: string) => `
        mov dword [8 * 4], tick
        ${setUp}
        sti
wait_:  ${wait}
        cmp bx, 100
        jb wait_
        cli
        hlt
tick:   inc bx
        mov al, 0x20
        out 0x20, al
        iret`;
  const millisecond =
    'mov al, 0x36\nout 0x43, al\nmov ax, 1193\nout 0x40, al\nmov al, ah\nout 0x40, al';

  test('HLT skips to the next of 18.2 ticks a second', () => {
    const machine = runBoot(countTicks('', 'hlt'));
    expect(machine.seconds).toBeCloseTo((100 * 65536) / 1193182, 3);
    expect(machine.cpu.steps).toBeLessThan(1000);
  });

  test('a spinning program sees the ticks at the rate that it set', () => {
    expect(runBoot(countTicks(millisecond, 'nop')).seconds).toBeCloseTo((100 * 1193) / 1193182, 4);
  });

  test('the clock reads a second more after its update interrupt', () => {
    const machine = runBoot(`
        mov al, 0xFB
        out 0x21, al
        mov al, 0xFE
        out 0xA1, al
        mov ax, 0x120B
        out 0x70, ax
        sti
        hlt
        cli
        mov ah, 2
        int 0x1A
        hlt`);
    expect([machine.cpu.ecx, machine.cpu.edx]).toEqual([0x1200, 0x0100]);
    expect(machine.seconds).toBeCloseTo(1, 3);
  });

  test.each([
    ['interrupts are off', 'cli', 'halt'],
    ['every IRQ is masked', 'mov al, 0xFF\nout 0x21, al\nsti', 'halt'],
    ['only the keyboard is open', 'mov al, 0xFD\nout 0x21, al\nsti', 'waiting-for-key'],
  ])('HLT ends the run when %s', (_, setUp, end) => {
    expect(runBoot(`${setUp}\nhlt`).end).toBe(end);
  });

  test('the speaker sounds while its gate and data bits are on', () => {
    const machine = runBoot(`
        mov al, 0xB6
        out 0x43, al
        mov ax, 2712
        out 0x42, al
        mov al, ah
        out 0x42, al
        mov al, 3
        out 0x61, al
        mov al, 0
        out 0x61, al
        hlt`);
    expect(machine.tones.map(({ step, hertz }) => [step, Math.round(hertz)])).toEqual([
      [7, 440],
      [9, 0],
    ]);
    expect(machine.tone).toBeUndefined();
  });
});

describe('the keyboard', () => {
  const poll = 'next: in al, 0x64\ntest al, 1\njz next\nin al, 0x60\nout 0xE9, al\njmp next';

  test('a polling program gets make and break codes, and then waits', () => {
    const machine = runBoot(poll, { keys: 'aB{ArrowUp}' });
    expect(debugBytes(machine)).toEqual([
      0x1e, 0x9e, 0x2a, 0x30, 0xb0, 0xaa, 0xe0, 0x48, 0xe0, 0xc8,
    ]);
    expect(machine.end).toBe('waiting-for-key');
  });

  test('a key ends the wait', () => {
    const machine = runBoot(poll);
    machine.sendKeys([0x01]);
    machine.run(1_000_000);
    expect(debugBytes(machine)).toEqual([0x01]);
  });

  test('keys wait for a handler that the program installs late', () => {
    const machine = runBoot(
      `sti
       times 20 hlt
       mov dword [9 * 4], key
idle:  hlt
       jmp idle
key:   in al, 0x60
       out 0xE9, al
       hlt`,
      { keys: '\\e' },
    );
    expect(debugBytes(machine)).toEqual([0x01]);
  });

  test('keys wait until a program with a handler has finished its work', () => {
    const machine = runBoot(
      `mov dword [9 * 4], key
       mov ecx, 1000000
       sti
work:  inc ebx
       loop work, ecx
       jmp $
key:   hlt`,
      { keys: 'a' },
    );
    expect([machine.end, machine.cpu.ebx]).toEqual(['halt', 1_000_000]);
  });

  const command = (byte: number) => `mov al, ${byte}\nout 0x60, al\n`;

  test('no key comes between commands F5h and F4h', () => {
    const stopped = runBoot(command(0xf5) + poll, { keys: 'a' });
    expect([debugBytes(stopped), stopped.end]).toEqual([[0xfa], 'waiting-for-key']);
    const started = runBoot(command(0xf5) + command(0xf4) + poll, { keys: 'a' });
    expect(debugBytes(started)).toEqual([0xfa, 0xfa, 0x1e, 0x9e]);
  });

  test("the controller's reply waits behind an unread byte", () => {
    const machine = runBoot(`${command(0xee)}mov al, 0xAA\nout 0x64, al\n${poll}`);
    expect(debugBytes(machine)).toEqual([0xee, 0x55]);
  });

  test('a key in another scan code set is named as unsupported', () => {
    const machine = runBoot(`${command(0xf0)}${command(3)}mov ah, 0\nint 0x16\nhlt`, { keys: 'a' });
    expect(machine.unsupported[0].name).toBe('scan codes other than those of set 1');
  });

  test('text that no key types is refused', () => {
    expect(() => keystrokesOf('да')).toThrow('no key for "д"');
    expect(() => keystrokesOf('{Alt+Nothing}')).toThrow('no key for "Nothing"');
    expect(keystrokesOf('{x}\\\\')).toHaveLength(4);
  });
});

describe('the ATA disk', () => {
  const command = (code: number, lba: number) => `
        mov dx, 0x1F2
        mov ax, ${(lba & 0xff) * 256 + 1}
        out dx, ax
        mov dx, 0x1F4
        mov ax, ${lba >> 8}
        out dx, ax
        mov dx, 0x1F6
        mov ax, ${code * 256 + 0xe0}
        out dx, ax
        inc dx
        in al, dx
        out 0xE9, al
        mov dx, 0x1F0
        mov cx, 256`;
  const disk = Uint8Array.from({ length: 2048 }, (_, index) => index >> 9);

  test('a sector is read by LBA', () => {
    const machine = runBoot(`${command(0x20, 3)}\nmov di, 0x1000\nrep insw\nhlt`, { disk });
    expect(debugBytes(machine)).toEqual([0x58]);
    expect([...machine.memory.bytes.subarray(0x11ff, 0x1201)]).toEqual([3, 0]);
  });

  test('a written sector reads back through the BIOS, and the image is left alone', () => {
    const machine = runBoot(
      `${command(0x30, 1)}
       mov si, 0x7C00
       rep outsw
       mov ax, 0x0201
       mov bx, 0x1000
       mov cx, 2
       mov dx, 0x80
       int 0x13
       hlt`,
      { disk },
    );
    expect(machine.memory.read(0x1000, 4)).toBe(machine.memory.read(0x7c00, 4));
    expect(disk[512]).toBe(1);
  });

  test('a sector past the end is an error', () => {
    expect(debugBytes(runBoot(`${command(0x20, 0xffffff)}\nhlt`, { disk }))).toEqual([0x51]);
  });
});

describe('signals and reset', () => {
  test('port 70h holds an NMI back', () => {
    const machine = runBoot(`
        mov dword [2 * 4], nmi
        mov al, 0x80
        out 0x70, al
        mov dx, 0x462
        out dx, al
        mov bl, 1
        mov al, 0
        out 0x70, al
        mov bl, 2
nmi:    hlt`);
    expect(machine.cpu.ebx).toBe(1);
  });

  test('port B2h raises an SMI, whose handler is at 38000h', () => {
    const machine = new Machine(bootProgram('out 0xB2, al\nhlt'));
    machine.run(2);
    expect([machine.cpu.inSmm, machine.codeAddress]).toEqual([true, 0x38000]);
  });

  const tripleFault = (setUp: string) => `
        ${setUp}
        mov al, 0xFF
        out 0x21, al
        lidt [nothing]
        int3
back:   in al, 0x21
        hlt
nothing: dq 0`;
  const pointer = 'mov dword [0x467], back';
  const code = (value: number) => `mov ax, ${value * 256 + 0x0f}\nout 0x70, ax`;

  test('a triple fault goes on only with a shutdown code and a pointer', () => {
    const ends = [pointer, code(0x0a), `${pointer}\n${code(0x0a)}`].map(
      (setUp) => runBoot(tripleFault(setUp)).end,
    );
    expect(ends).toEqual(['shutdown', 'shutdown', 'halt']);
  });

  test('code 05h sets the PICs up again, and 0Ah does not', () => {
    const masks = [0x05, 0x0a].map(
      (value) => runBoot(tripleFault(`${pointer}\n${code(value)}`)).cpu.eax & 0xff,
    );
    expect(masks).toEqual([0xb8, 0xff]);
  });
});

test('what the PC lacks is reported by name, once', () => {
  const machine = runBoot(`
        mov dx, 0x3F8
        out dx, al
        out dx, al
        mov ax, 0x13
        int 0x10
        int 0x33
        int 0x21
        hlt`);
  expect(machine.unsupported.map(({ name }) => name)).toEqual([
    'port 3F8h (the serial port COM1)',
    'INT 10h function 00h with video mode 13h',
    'INT 33h',
    'INT 21h (a boot program has no DOS)',
  ]);
});
