import { describe, expect, test } from 'vitest';
import { assembleText } from '../../src/lib/assembler/assemble';
import { findSymbol } from '../../src/lib/assembler/program';
import type { Cpu } from '../../src/lib/cpu/cpu';
import { BareMachine } from './bare-machine';
import { inRing, prepare } from './in-ring';

const HANDLER = 0x500;
const STACK = 0xf000;

/** Real-mode code at 0000:0100. Interrupt 20h and NMI lead to a HLT. */
function load(code: string) {
  const { program } = assembleText(`org 0x100\n${code}\nhlt`, { dialect: 'nasm', kind: 'com' });
  const machine = new BareMachine(0x200000);
  const { cpu, memory } = machine;
  memory.writeBytes(0x100, program!.bytes);
  for (const vector of [2, 0x20]) memory.write(vector * 4, 4, HANDLER);
  memory.write(HANDLER, 1, 0xf4);
  cpu.cs.loadReal(0);
  cpu.eip = 0x100;
  cpu.esp = STACK;
  const at = (label: string) => findSymbol(program!, label)!.value;
  return { machine, cpu, memory, at, savedIp: () => memory.read(STACK - 6, 2) };
}

describe('code that changes', () => {
  test('a loop sees the operand that it rewrites each time round', () => {
    const { cpu } = load(`
        mov cx, 100
again:  add ax, strict word 0
        inc word [again + 1]
        loop again`);
    cpu.run(1000);
    expect(cpu.eax).toBe((99 * 100) / 2);
  });

  test('a write that starts before an instruction still changes it', () => {
    const { cpu } = load(`
        call target
        mov dword [target - 3], 0x48000000
        call target
        hlt
        align 64
target: inc ax
        ret`);
    cpu.run(100);
    expect(cpu.eax).toBe(0);
  });

  test('REP STOS over a routine that has run replaces it', () => {
    const { cpu } = load(`
        call target
        mov di, target - 64
        mov cx, 64 + 8
        mov al, 0x4B
        rep stosb
        call target
        hlt
        times 128 db 0
target: times 8 inc dx
        ret`);
    cpu.edx = 0;
    cpu.run(200);
    expect([cpu.edx, cpu.ebx]).toEqual([8, 0xfff8]);
  });

  test('restoring a snapshot brings back the old instruction', () => {
    const { machine, cpu, memory, at } = load('nop\ntarget: mov al, 1');
    const start = machine.snapshot();
    memory.write(at('target') + 1, 1, 2);
    cpu.run(9);
    expect(cpu.eax).toBe(2);
    machine.restore(start);
    cpu.run(9);
    expect(cpu.eax).toBe(1);
  });

  test('a long straight run keeps a bounded number of instructions', () => {
    const { cpu, memory } = load('');
    memory.writeBytes(0, new Uint8Array(0x11000).fill(0x40));
    cpu.cs.load(0, 0, 0xffffffff, 0x409b);
    let decoded = 0;
    cpu.observer.decoded = () => decoded++;
    cpu.run(0x10000);
    cpu.eip = 0x100;
    cpu.run(1);
    expect(cpu.eax).toBe(0x10001);
    // The first instruction had been forgotten.
    expect(decoded).toBe(0x10001);
  });
});

describe('REP', () => {
  const COPY = 'sti\n mov si, 0x1000\n mov di, 0x2000\n mov cx, 0x300\ncopy: rep movsw';

  test('each round is a step, and an interrupt returns to the same instruction', () => {
    const { cpu, at, savedIp } = load(COPY);
    cpu.run(4 + 0x123);
    cpu.intr = true;
    expect(cpu.run(100)).toBe('halted');
    expect([cpu.ecx, cpu.esi, cpu.edi, savedIp()]).toEqual([0x1dd, 0x1246, 0x2246, at('copy')]);
  });

  test('an overlapping copy repeats its first bytes', () => {
    const { cpu, memory } = load('mov si, 0x1000\n mov di, 0x1003\n mov cx, 900\n rep movsb');
    memory.writeBytes(0x1000, [1, 2, 3]);
    cpu.run(2000);
    const expected = Array.from({ length: 904 }, (_, n) => (n < 903 ? (n % 3) + 1 : 0));
    expect([...memory.bytes.subarray(0x1000, 0x1000 + 904)]).toEqual(expected);
  });

  test('DI wraps at 64 KB, even in the middle of a page', () => {
    const { cpu, memory } = load('mov di, 0xFF00\n mov cx, 0x100\n mov ax, 0x1234\n rep stosw');
    cpu.es.loadReal(0x1080);
    cpu.run(2000);
    const words = [0x207fe, 0x20800, 0x10800, 0x108fe, 0x10900].map((at) => memory.read(at, 2));
    expect(words).toEqual([0x1234, 0, 0x1234, 0x1234, 0]);
  });

  test('a fault leaves the rounds before it done', () => {
    const { cpu, fault } = inRing(
      0,
      'mov ax, DATA\n mov es, ax\n mov edi, 0xFFF0\n mov ecx, 9\n rep stosd',
    );
    expect(fault?.rule).toBe('access-limit');
    expect([cpu.ecx, cpu.edi]).toEqual([5, 0x10000]);
  });
});

describe('events', () => {
  test.each([
    ['STI lets one more instruction run', 'sti\n nop\nhere: nop'],
    ['a second STI adds nothing', 'sti\n sti\nhere: nop'],
    ['MOV SS after STI holds the interrupt back again', 'sti\n mov ss, ax\n nop\nhere: nop'],
    ['HLT after STI is woken', 'sti\n hlt\nhere: nop'],
  ])('%s', (_, code) => {
    const { cpu, at, savedIp } = load(code);
    cpu.intr = true;
    cpu.run(100);
    expect(savedIp()).toBe(at('here'));
  });

  test('NMI comes before a maskable interrupt, and a second waits for IRET', () => {
    const { cpu } = load('sti\n nop\n nop');
    const causes: string[] = [];
    cpu.observer.interrupt = (cause) => causes.push(cause);
    cpu.run(2);
    cpu.intr = cpu.nmiPending = true;
    cpu.run(1);
    cpu.nmiPending = true;
    expect(cpu.run(100)).toBe('halted');
    expect(causes).toEqual(['nmi']);
  });

  test('a breakpoint stops on arrival, each time, and on the last step of a run too', () => {
    const { cpu, at } = load('top: inc ax\nmark: inc bx\n jmp top');
    cpu.run(30);
    cpu.code.setBreakpoints([at('mark')]);
    expect([cpu.run(1), cpu.run(100), cpu.steps, cpu.eip]).toEqual([
      'breakpoint',
      'breakpoint',
      34,
      at('mark'),
    ]);
  });

  test('a watch hears of a write that changes nothing, with the exact step, and may stop the run', () => {
    const { cpu, memory } = load('mov di, 0x1000\n mov cx, 0x800\n rep stosw');
    const heard: number[] = [];
    memory.watch({ start: 0x1601, length: 1, written: () => (heard.push(cpu.steps), cpu.stop()) });
    expect([cpu.run(9999), heard, cpu.edi]).toEqual(['stopped', [2 + 0x300], 0x1602]);
  });
});

test('a step tells data registers from address registers, byte by byte', () => {
  const { cpu } = load('add ch, [bx + si]');
  cpu.step();
  expect(cpu.registerUse).toEqual({ read: 0x20, written: 0x20, addressing: 0x0300_3000 });
});

test('closing A20 folds the second megabyte onto the first, at once', () => {
  const { cpu, memory } = load('top: inc byte [0x2010]\n jmp top');
  cpu.ds.loadReal(0xffff);
  cpu.run(20);
  memory.a20 = false;
  cpu.run(6);
  expect([memory.read(0x102000, 1), memory.read(0x2000, 1)]).toEqual([10, 3]);
});

test('ARPL that changes nothing does not write, so read-only memory is no fault', () => {
  expect(inRing(0, 'xor ebx, ebx\n arpl [cs:buffer], bx').fault).toBeUndefined();
  expect(inRing(0, 'mov ebx, 1\n arpl [cs:buffer], bx').fault?.rule).toBe('access-writable');
});

describe.each(['fast', 'in steps'])('run %s', (pace) => {
  function advance(cpu: Cpu, steps: number) {
    if (pace === 'fast') return cpu.run(steps);
    let reason = cpu.step();
    while (--steps > 0 && reason === 'steps') reason = cpu.step();
    return reason;
  }

  test.each(['inc bx', 'xchg bx, dx', 'ud2'])(
    'a stop on hearing of the new instruction %s ends the run with that step',
    (instruction) => {
      const { cpu, at } = load(`inc ax\n inc ax\nmark: ${instruction}\nspin: jmp spin`);
      cpu.observer.decoded = (physical) => void (physical === at('mark') && cpu.stop());
      expect([advance(cpu, 100), cpu.steps]).toEqual(['stopped', 3]);
    },
  );

  test('bytes past the limit of CS are not reported as an instruction', () => {
    const { cpu } = load('inc ax\n inc ax\n inc ax');
    cpu.cs.load(0, 0, 0x101, 0x93);
    const decoded: number[] = [];
    cpu.observer.decoded = (physical) => decoded.push(physical);
    advance(cpu, 3);
    expect(decoded).toEqual([0x100, 0x101]);
  });

  test('an instruction at a breakpoint is not reported before it runs', () => {
    const { cpu, at } = load('inc ax\n inc ax\nmark: inc ax');
    cpu.code.setBreakpoints([at('mark')]);
    const decoded: number[] = [];
    cpu.observer.decoded = (physical) => decoded.push(physical);
    expect([advance(cpu, 9), decoded]).toEqual(['breakpoint', [0x100, 0x101]]);
  });

  // Alignment is checked whenever AM and AC are set at CPL 3 (SDM vol. 3, 6.15, interrupt 17).
  test('a task with AC set checks the alignment of the error code that it is given', () => {
    const { cpu } = prepare(
      0,
      'nop\n mov ax, PAST_GDT\n mov es, ax',
      `mov eax, cr0
       bts eax, 18
       mov cr0, eax
       mov word [IDT_TARGET(13)], TASK
       mov byte [IDT_ACCESS(13)], 0x85
       bts dword [task.eflags], 18
       mov word [task.cs], USER_CODE
       mov word [task.ss], USER_DATA
       mov word [task.ds], USER_DATA
       dec dword [task.eax + 4 * 4]
       mov [STACK_TOP - 8], eax`,
    );
    const rules: string[] = [];
    cpu.observer.exception = ({ check }) => rules.push(check.rule);
    advance(cpu, 3);
    expect(rules).toEqual(['selector-in-table', 'alignment']);
  });
});
