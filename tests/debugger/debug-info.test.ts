import { describe, expect, test } from 'vitest';
import { assemble } from '../../src/lib/assembler/assemble';
import type { ProgramKind, ProgramSymbol } from '../../src/lib/assembler/program';
import { assemblerDebugInfo } from '../../src/lib/debugger/assembler-debug-info';
import { combineDebugInfo } from '../../src/lib/debugger/combine-debug-info';
import type { DebugInfo } from '../../src/lib/debugger/debug-info';
import { Session } from '../../src/lib/debugger/session';
import { callStack } from '../../src/lib/diagnosis/call-stack';
import { diagnose } from '../../src/lib/diagnosis/diagnose';
import { lastWriter } from '../../src/lib/diagnosis/provenance';
import { Expression } from '../../src/lib/exercise/expression/expression';

describe('a provider that is not the assembler', () => {
  const SOURCE = `int main() {
  return twice(21);
}
int twice(int n) {
  for (;;) return n + n;
}`;
  /** What a compiler could make of each line, as a .COM program. */
  const CODE: [line: number, bytes: number[]][] = [
    [2, [0xb8, 0x15, 0x00]], // mov ax, 21
    [2, [0xe8, 0x04, 0x00]], // call twice
    [3, [0xb4, 0x4c]], // mov ah, 4Ch
    [3, [0xcd, 0x21]], // int 21h
    [4, [0x55]], // push bp
    [4, [0x89, 0xe5]], // mov bp, sp
    [5, [0x01, 0xc0]], // add ax, ax
    [6, [0x5d]], // pop bp
    [6, [0xc3]], // ret
  ];
  const [file, TWICE, BODY] = ['main.c', 10, 13];
  const bytes = Uint8Array.from(CODE.flatMap(([, code]) => code));
  const symbols: ProgramSymbol[] = [
    { name: 'main', kind: 'label', value: 0x100, offset: 0, file, line: 1 },
    { name: 'twice', kind: 'label', value: 0x100 + TWICE, offset: TWICE, file, line: 4 },
  ];
  const debugInfo: DebugInfo = {
    bytes,
    imageEnd: Infinity,
    spans: CODE.map(([line, { length }], index) => {
      const offset = CODE.slice(0, index).flatMap(([, code]) => code).length;
      return { file, line, offset, length, address: 0x100 + offset, kind: 'code', bits: 16 };
    }),
    symbols,
    files: [file],
    mainFile: file,
    sourceText: () => SOURCE,
    dialectOf: () => undefined,
    isUserCode: (source) => source?.file === file,
    findSymbol: (wanted) => symbols.find(({ name }) => name === wanted),
    functionAt: (offset) => (offset < TWICE ? 'main' : 'twice'),
    unwind: (offset, { ebp }, readStack) =>
      offset === BODY
        ? { eip: readStack(ebp + 2, 2)!, esp: ebp + 4, ebp: readStack(ebp, 2)! }
        : undefined,
  };

  function atLine5() {
    const session = new Session({ kind: 'com', bytes }, { debugInfo });
    session.setBreakpoints([{ file, line: 5 }]);
    expect(session.run(100)).toBe('breakpoint');
    return session;
  }

  test('gives breakpoints, lines and symbols', () => {
    const session = atLine5();
    expect([session.position, session.currentLine]).toEqual([4, { file, line: 5 }]);
    expect(session.sourceAt(1)).toEqual({ file, line: 2 });
    expect(session.addressOf('twice')).toBe(0x810a);
    expect(new Expression('ip - @twice').number(session)).toBe(3n);
    session.reset();
    expect(session.run(100, { kind: 'label', label: 'twice' })).toBe('goal');
    expect(session.step().source).toEqual({ file, line: 4 });
  });

  test('is quoted by the diagnosis, where a semicolon starts no comment', () => {
    const session = atLine5();
    session.step();
    expect(lastWriter(session, { kind: 'register', register: 'eax' }).text).toBe(
      'Line 5 `for (;;) return n + n;` set AX to 002A.',
    );
  });

  test('is asked for the caller before the history is', () => {
    const session = atLine5();
    const callers = () => callStack(session).map((frame) => [frame.function, frame.source?.line]);
    expect(callers()).toEqual([
      ['twice', 5],
      ['main', 2],
    ]);
    // The provider reads the stack, and so sees a return address that no CALL pushed.
    session.edit({ kind: 'memory', physical: 0x8000 + 0xfffc, bytes: [0x08, 0x01] });
    expect(callers()[1]).toEqual(['main', 3]);
  });
});

describe('several modules', () => {
  function build(main: string, text: string, kind: ProgramKind, data?: Uint8Array) {
    const readFile = (name: string) => (name === main ? Buffer.from(text) : data);
    const { program, diagnostics } = assemble({ main, readFile, kind, dialect: 'nasm' });
    if (!program) throw new Error(diagnostics[0].message);
    return program;
  }

  /** Both programs run at 1000h, and begin with the same bytes. */
  const userProgram = (name: string, letter: string) =>
    build(
      `${name}.asm`,
      `org 0x1000
entry:  mov ebx, 0x11223344
        mov ecx, 0x55667788
        mov al, '${letter}'
${name}: out 0xE9, al
        mov edx, '${letter.repeat(4)}'
        ret`,
      'com',
    );
  const [first, second] = [userProgram('first', 'A'), userProgram('second', 'B')];
  const READ = (sector: number, drive: number) => `mov ax, 0x0201
        mov cx, ${sector}
        mov dx, ${drive}
        mov bx, 0x1000
        int 0x13
        call 0x1000`;

  test('programs from another disk that share an address each have their own lines', () => {
    const text = `org 0x7C00\nboot: ${READ(1, 0x80)}\n${READ(2, 0x80)}\nhlt`;
    const loader = build('loader.asm', text, 'boot');
    const disk = new Uint8Array(1 << 20);
    disk.set(first.bytes);
    disk.set(second.bytes, 512);
    const modules = [first, second].map(assemblerDebugInfo);
    const debugInfo = combineDebugInfo(assemblerDebugInfo(loader), modules);
    const session = new Session(loader, { disk, debugInfo });
    expect(session.addressOf('second')).toBeUndefined();
    expect(session.run(1000, { kind: 'label', label: 'first' })).toBe('goal');
    expect(session.currentLine).toEqual({ file: 'first.asm', line: 5 });

    session.setBreakpoints([{ file: 'second.asm', line: 2 }]);
    expect(session.run(1000)).toBe('breakpoint');
    expect([session.machine.cpu.eip, session.machine.debugOutput]).toEqual([0x1000, 'A']);
    expect(session.addressOf('second')).toBe(0x1000 + 6 + 6 + 2);
    expect(callStack(session)).toMatchObject([
      { function: 'entry', source: { file: 'second.asm', line: 2 } },
      { function: 'boot', source: { file: 'loader.asm', line: 13 } },
    ]);
  });

  test('a module inside the image replaces the line that included it', () => {
    const kernel = build(
      'kernel.asm',
      `org 0x1000
start:  lgdt [gdtr]
        mov eax, 0x11
        mov cr0, eax
        jmp 8:next
next:   hlt
gdt:    dq 0
        dw 0xFFFF, 0, 0x1A00, 0
        dw 0xFFFF, 0, 0x9200, 0
gdtr:   dw 23
        dd gdt`,
      'com',
    );
    const text = `org 0x7C00\n${READ(2, 0)}\ntimes 512 - ($ - $$) db 0\nincbin "kernel.bin"`;
    const loader = build('loader.asm', text, 'boot', kernel.bytes);
    const debugInfo = combineDebugInfo(assemblerDebugInfo(loader), [assemblerDebugInfo(kernel)]);
    const session = new Session(loader, { debugInfo });
    expect(session.run(1000, { kind: 'label', label: 'start' })).toBe('goal');
    expect(session.addressOf('start')).toBe(0x1000);
    session.run(1000);
    expect(session.exceptions[0].source).toEqual({ file: 'kernel.asm', line: 5 });
    // The descriptor on line 8 has P = 0.
    expect(diagnose(session).findings[0].source).toEqual({ file: 'kernel.asm', line: 8 });
  });

  test('two different files with one name are refused', () => {
    const other = assemblerDebugInfo(userProgram('first', 'C'));
    expect(() => combineDebugInfo(assemblerDebugInfo(first), [other])).toThrow('first.asm');
  });
});
