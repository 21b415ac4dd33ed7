import { describe, expect, test } from 'vitest';
import { keystrokesOf } from '../../src/lib/pc/devices/keys';
import { LoadError } from '../../src/lib/pc/loaders';
import { Machine } from '../../src/lib/pc/machine';
import { comProgram, debugBytes, rows, runBoot, runCom } from './programs';

const print = (text: string) => `mov ah, 9\nmov dx, text\nint 0x21\nret\ntext: db ${text}, '$'`;

describe('output', () => {
  test('a string is printed with its tabs and new lines, and RET ends the program', () => {
    const machine = runCom(print("'a', 9, 'b', 13, 10, 'c'"));
    expect(rows(machine)).toEqual(['a       b', 'c']);
    expect([machine.end, machine.exitCode]).toEqual(['exit', 0]);
    expect(machine.cursor()).toEqual({ row: 1, column: 1, visible: true });
  });

  test('ANSI sequences clear, place and colour', () => {
    const machine = runCom(print("'gone', 27, '[2J', 27, '[2;3H', 27, '[1;31;44mX', 27, '[0mY'"));
    expect(rows(machine)).toEqual(['', '  XY']);
    expect([...machine.screenCells().subarray(164, 168)]).toEqual([0x58, 0x1c, 0x59, 0x07]);
  });

  test('the screen shows the chosen code page', () => {
    expect(rows(runCom(print('0x84, 0xA0'), { codePage: 'cp866' }))).toEqual(['Да']);
  });

  test('function 40h writes to standard output, and 4Ch gives the exit code', () => {
    const machine = runCom(`
        mov ah, 0x40
        mov bx, 1
        mov cx, 2
        mov dx, text
        int 0x21
        mov ah, 0x4C
        int 0x21
text:   db 'ok!'`);
    expect([rows(machine), machine.exitCode]).toEqual([['ok'], 2]);
  });
});

describe('input', () => {
  test('a line is read with its editing, up to the size of the buffer', () => {
    const machine = runCom(
      `mov ah, 0x0A
       mov dx, buffer
       int 0x21
       mov si, buffer
       mov cx, 6
       mov dx, 0xE9
       rep outsb
       ret
buffer: db 4, 0, 0, 0, 0, 0`,
      { keys: 'ax\\bBcd\\n' },
    );
    expect(machine.debugOutput).toBe('\x04\x03aBc\r');
    expect(rows(machine)).toEqual(['aBc']);
  });

  test('an arrow is a zero and then its scan code, and with no more keys the program waits', () => {
    const machine = runCom('next: mov ah, 8\nint 0x21\nout 0xE9, al\njmp next', {
      keys: '{ArrowLeft}!',
    });
    expect([debugBytes(machine), machine.end]).toEqual([[0, 0x4b, 0x21], 'waiting-for-key']);
  });

  test('INT 16h leaves a key that was only looked at', () => {
    const program = 'look: mov ah, 1\nint 0x16\njz look\nmov ah, 0\nint 0x16\nret';
    expect(runCom(program, { keys: 'q' }).cpu.eax).toBe(0x1071);
    expect(runCom(program).end).toBe('waiting-for-key');
  });
});

describe('a line', () => {
  const readLine = `
        mov ah, 0x0A
        mov dx, buffer
        int 0x21
        mov si, buffer + 2
        movzx cx, byte [si - 1]
        mov dx, 0xE9
        rep outsb
        ret
buffer: db 20`;

  test.each([
    ['a\\tb', 'a\tb', ['a       b']],
    ['a\\t\\bb', 'ab', ['ab']],
    ['ab\\ecd', 'cd', ['ab\\', 'cd']],
    ['{Control+a}{Control+b}\\bc', '\x01c', ['^Ac']],
    ['a{ArrowUp}{F5}b', 'ab', ['ab']],
  ])('typed as %s is edited as DOS does it', (keys, line, screen) => {
    const machine = runCom(readLine, { keys: `${keys}\n` });
    expect([machine.debugOutput, rows(machine)]).toEqual([line, screen]);
  });

  test('is handed over by function 3Fh in parts, with CR and LF', () => {
    const machine = runCom(
      `next: mov ah, 0x3F
       mov cx, 3
       mov dx, 0x1000
       int 0x21
       out 0xE9, al
       mov si, dx
       mov cx, ax
       mov dx, 0xE9
       rep outsb
       test ax, ax
       jnz next
       ret`,
      { keys: 'abc\n{Control+z}\n' },
    );
    expect([machine.debugOutput, machine.end]).toEqual(['\x03abc\x02\r\n\0', 'exit']);
  });

  test('cannot hang the host when the key buffer never becomes empty', () => {
    const machine = new Machine(comProgram(`mov es, bx\nmov word [es:0x41C], 1\n${readLine}`));
    expect(machine.run(100)).toBe('steps');
  });
});

describe('Ctrl-C', () => {
  const read = (number: number, handler?: string) => `
        ${handler ? 'mov ax, 0x2523\nmov dx, handler\nint 0x21' : ''}
        mov ax, ${number * 256 + 8}
        mov cx, 1
        mov dx, buffer
        int 0x21
        mov ah, 0x4C
        int 0x21
handler: inc bp
        ${handler ?? ''}
buffer: db 9`;

  test.each([0x01, 0x08, 0x0a, 0x0c, 0x3f])('ends a program that is in function %i', (number) => {
    const machine = runCom(read(number), { keys: '{Control+c}' });
    expect([machine.exitCode, rows(machine), machine.cursor().row]).toEqual([0, ['^C'], 1]);
  });

  test('is an ordinary character for function 07h', () => {
    expect(runCom(read(7), { keys: '{Control+c}' }).exitCode).toBe(3);
  });

  test('ends a program that polls with function 0Bh, and so does Ctrl-Break', () => {
    for (const keys of ['{Control+c}', '{Control+Cancel}']) {
      const machine = new Machine(comProgram('look: mov ah, 0x0B\nint 0x21\njmp look'));
      machine.sendKeys(keystrokesOf(keys).flat());
      machine.run(100_000);
      expect([machine.end, rows(machine)]).toEqual(['exit', ['^C']]);
    }
  });

  test.each([
    ['stc\niret', 0x78],
    ['clc\nretf', 0x78],
    ['stc\nretf 2', 0x78],
    ['stc\nretf', 0],
  ])('with a handler that ends in %j leads to exit code %i', (ending, exitCode) => {
    const machine = runCom(`xor bp, bp\n${read(8, ending)}`, { keys: '{Control+c}x' });
    expect([machine.exitCode, machine.cpu.ebp]).toEqual([exitCode, 1]);
  });
});

test('a damaged chain of memory blocks gives error 7', () => {
  const machine = runCom(
    'mov ax, cs\ndec ax\nmov ds, ax\nmov byte [0], 0\nmov ah, 0x48\nint 0x21\nmov ah, 0x4C\nint 0x21',
  );
  expect(machine.exitCode).toBe(7);
});

test('function 31h ends the program with its code', () => {
  expect(runCom('mov ax, 0x3105\nint 0x21').exitCode).toBe(5);
});

test('function 2Dh sets the time that 2Ch and the tick count give', () => {
  const machine = runCom(
    'mov ah, 0x2D\nmov cx, 0x0600\nxor dx, dx\nint 0x21\nxor cx, cx\nmov ah, 0x2C\nint 0x21\nret',
  );
  expect([machine.cpu.ecx, machine.memory.read(0x46c, 4)]).toEqual([0x0600, 0x1800b0 / 4]);
});

test('a function that needs files is named, though it fails as on DOS', () => {
  const machine = runCom('mov ah, 0x3C\nint 0x21\nmov ah, 0x40\nmov bx, 4\nint 0x21\nret');
  expect(machine.unsupported.map(({ name }) => name)).toEqual([
    'INT 21h function 3Ch',
    'INT 21h function 40h on a device other than the console',
  ]);
});

test('a hooked vector can chain to the old one', () => {
  const machine = runCom(`
        mov ax, 0x3521
        int 0x21
        mov [old], bx
        mov [old + 2], es
        mov ax, 0x2521
        mov dx, hook
        int 0x21
        mov ah, 2
        mov dl, 'a'
        int 0x21
        ret
hook:   inc dl
        jmp far [cs:old]
old:    dd 0`);
  expect(rows(machine)).toEqual(['b']);
});

test('INT 15h maps 639 KB and 15 MB as usable', () => {
  const { memory } = runBoot(`
        xor ebx, ebx
        mov di, 0x1000
next:   mov eax, 0xE820
        mov ecx, 20
        mov edx, 'PAMS'
        int 0x15
        add di, 20
        test ebx, ebx
        jnz next
        hlt`);
  const entries = [0, 1, 2, 3].map((index) =>
    [0, 8, 16].map((at) => memory.read(0x1000 + index * 20 + at, 4)),
  );
  expect(entries.filter(([, , type]) => type === 1)).toEqual([
    [0, 0x9fc00, 1],
    [0x100000, 0xf00000, 1],
  ]);
});

describe('loaders', () => {
  function exe(changes: Record<number, number> = {}) {
    // mov ax, 0002h (relocated); hlt, at 0001:0004 in a module of 48 bytes.
    const header = {
      0: 0x5a4d,
      2: 80,
      4: 1,
      6: 1,
      8: 2,
      14: 3,
      16: 0x40,
      20: 4,
      22: 1,
      24: 28,
      28: 5,
      30: 1,
    };
    const bytes = new Uint8Array(80);
    const view = new DataView(bytes.buffer);
    for (const [offset, word] of Object.entries({ ...header, ...changes }))
      view.setUint16(Number(offset), word, true);
    bytes.set([0xb8, 2, 0, 0xf4], 32 + 20);
    return bytes;
  }

  test('an .EXE is relocated to just after its PSP', () => {
    const machine = new Machine({ kind: 'exe', bytes: exe() }, { pspSegment: 0x1234 });
    machine.run(1);
    const { eax, cs, ss, ds, esp } = machine.cpu;
    expect([eax, cs.selector, ss.selector, ds.selector, esp]).toEqual([
      0x1246, 0x1245, 0x1247, 0x1234, 0x40,
    ]);
  });

  test('an .EXE gets no more memory than its header asks for, and the rest is free', () => {
    const { memory, cpu } = new Machine({ kind: 'exe', bytes: exe({ 12: 0x20 }) });
    // The PSP, the module and the extra paragraphs.
    const end = 0x800 + 0x10 + 3 + 0x20;
    expect(memory.read(0x8002, 2)).toBe(end);
    const [mark, owner, size] = [0, 1, 3].map((at) => memory.read(end * 16 + at, at ? 2 : 1));
    expect([mark, owner, size]).toEqual([0x5a, 0, 0x9fc0 - end - 1]);
    expect([cpu.esi, cpu.edi]).toEqual([4, 0x40]);
  });

  test('a ROM starts at the reset vector, and cannot be written', () => {
    const bytes = new Uint8Array(0x20000);
    // mov byte [cs:0], 1; mov al, 0xFF; out 0x80, al; hlt
    bytes.set([0x2e, 0xc6, 6, 0, 0, 1, 0xb0, 0xff, 0xe6, 0x80, 0xf4], 0x1fff0);
    const machine = new Machine({ kind: 'rom', bytes });
    machine.run(10);
    expect([
      machine.end,
      machine.debugConsole.state.postCode,
      machine.memory.read(0xf0000, 1),
    ]).toEqual(['halt', 0xff, 0]);
  });

  test.each([
    ['com', new Uint8Array(0), 'empty'],
    ['com', new Uint8Array(0xff00), '65278 bytes at most'],
    ['rom', new Uint8Array(1000), 'this has 1000'],
    ['exe', new Uint8Array(64), 'does not start with "MZ"'],
    ['exe', exe().subarray(0, 9), 'middle of its header'],
    ['exe', exe({ 6: 500 }), 'middle of its header'],
    ['exe', exe({ 10: 0xffff }), 'DOS has'],
  ] as const)('a bad %s file is refused: %#', (kind, bytes, reason) => {
    expect(() => new Machine({ kind, bytes })).toThrow(LoadError);
    expect(() => new Machine({ kind, bytes })).toThrow(reason);
  });
});
