import { readFileSync } from 'node:fs';
import { assembleText } from '../../src/lib/assembler/assemble';
import { formatDiagnostic } from '../../src/lib/assembler/diagnostics';
import { findSymbol } from '../../src/lib/assembler/program';
import { eventsOf, type TraceEvent } from '../../src/lib/cpu/trace';
import { Machine } from '../../src/lib/pc/machine';

const WORLD = readFileSync(new URL('world.inc', import.meta.url), 'utf8');
const ORIGIN = 0x7c00;
const MAX_STEPS = 20_000;

export type Ring = 0 | 1 | 3 | 'v86' | 'real';

const INTO_PROTECTED_MODE = `
        lgdt [gdtr]
        lidt [idtr]
        mov eax, cr0
        or al, 1
        mov cr0, eax
        jmp KERNEL_CODE:protected
        bits 32
protected:
        mov ax, KERNEL_DATA
        mov ds, ax
        mov es, ax
        mov ss, ax
        mov ax, MAIN_TASK
        ltr ax`;

const returnTo = (code: string, data: string) => `
        push dword ${data}
        push dword STACK_TOP
        push dword [start_flags]
        push dword ${code}
        push dword case
        push dword ${data}
        push dword ${data}
        pop ds
        pop es
        iretd`;

const ENTRIES = {
  0: 'push dword [start_flags]\n push dword KERNEL_CODE\n push dword case\n iretd',
  1: returnTo('RING1_CODE', 'RING1_DATA'),
  3: returnTo('USER_CODE', 'USER_DATA'),
  v86: `times 5 push dword 0
        push dword STACK_TOP
        push dword [start_flags]
        bts dword [esp], 17
        push dword 0
        push dword case
        iretd
        bits 16`,
  real: '',
};

/** The world of world.inc with `code` in it. `ending` follows the code, and defines `done`. */
export function assembleWorld(ring: Ring, code: string, before = '', ending = 'done: jmp done') {
  const setUp = ring === 'real' ? '' : INTO_PROTECTED_MODE;
  const source = [WORLD, setUp, before, ENTRIES[ring], 'case:', code, ending].join('\n');
  const { program, diagnostics } = assembleText(source, { dialect: 'nasm', kind: 'boot' });
  if (!program) throw new Error(diagnostics.map((each) => formatDiagnostic(each)).join('\n'));
  return { program, symbol: (name: string) => findSymbol(program, name)!.value };
}

/** A machine about to run `code` in the world of world.inc, after `before` has run in ring 0. */
export function prepare(ring: Ring, code: string, before = '') {
  const { program, symbol } = assembleWorld(ring, code, before);
  const machine = new Machine(program);
  const { cpu } = machine;
  machine.memory.writeBytes(ORIGIN, program.bytes);
  const isAt = (label: string) => cpu.cs.base + cpu.eip === symbol(label);
  cpu.code.setBreakpoints([symbol('case')]);
  cpu.run(MAX_STEPS);
  cpu.code.setBreakpoints([]);
  if (!isAt('case')) throw new Error('The set-up did not reach the code under test.');
  return { machine, cpu, symbol, isAt };
}

/** Observes `code` until it reaches `done`, or the handler of an exception, or stops. */
export function inRing(ring: Ring, code: string, before = '') {
  const prepared = prepare(ring, code, before);
  const { cpu, machine, isAt } = prepared;
  const events: TraceEvent[] = (cpu.trace = []);
  const isOver = () =>
    isAt('done') ||
    isAt('caught') ||
    machine.end ||
    (ring === 'real' && eventsOf(events, 'exception').length > 0);
  for (let steps = 0; steps < MAX_STEPS && (steps === 0 || !isOver()); steps++) machine.step();
  cpu.trace = null;

  const exceptions = eventsOf(events, 'exception');
  const [first] = exceptions;
  const fault = first && {
    vector: first.vector,
    errorCode: first.errorCode,
    rule: first.check.rule,
  };
  const stack = (slots: number) =>
    Array.from({ length: slots }, (_, slot) =>
      machine.memory.read(cpu.ss.base + cpu.esp + slot * 4, 4),
    );
  return { ...prepared, events, checks: eventsOf(events, 'check'), exceptions, fault, stack };
}
