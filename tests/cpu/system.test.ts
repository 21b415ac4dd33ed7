import { describe, expect, test } from 'vitest';
import { eventsOf } from '../../src/lib/cpu/trace';
import { inRing, prepare, type Ring } from './in-ring';

const writeMsr = (index: number, low: number | string, high = 0) =>
  `mov ecx, ${index}\n mov eax, ${low}\n mov edx, ${high}\n wrmsr\n`;

describe('CPUID', () => {
  test('names the vendor in EBX, EDX and ECX', () => {
    const { cpu } = inRing(3, 'xor eax, eax\n cpuid');
    expect(Buffer.from(Uint32Array.of(cpu.ebx, cpu.edx, cpu.ecx).buffer).toString()).toBe(
      'GenuineIntel',
    );
  });

  test('claims a Pentium II without machine checks, APIC or MTRRs', () => {
    const { cpu } = inRing(3, 'mov eax, 1\n cpuid');
    expect([cpu.eax, cpu.edx]).toEqual([0x634, 0x0082a97f]);
  });

  test('answers a leaf that it lacks with the highest that it has', () => {
    expect(inRing(3, 'mov eax, 0x80000000\n cpuid').cpu.eax).toBe(
      inRing(3, 'mov eax, 2\n cpuid').cpu.eax,
    );
  });
});

test('the time-stamp counter goes on from what was written, by one a step', () => {
  const { cpu } = inRing(0, `${writeMsr(0x10, 0xfffffffe, 5)} nop\n nop\n rdtsc`);
  expect([cpu.edx, cpu.eax]).toEqual([6, 1]);
});

describe('a performance counter', () => {
  const [USER, KERNEL, ENABLE] = [1 << 16, 1 << 17, 1 << 22];
  /** Three instructions in ring 3, two in ring 0, and one more before the counter is read. */
  const countOf = (select: number) => {
    const before = `mov eax, 0x100\n mov cr4, eax\n mov word [idt + VECTOR * 8], case.handler
                    ${writeMsr(0x186, select)}`;
    const code = `xor ecx, ecx\n rdpmc\n mov ebx, eax\n int VECTOR\n nop\n rdpmc\n sub eax, ebx\n jmp done
                  .handler: nop\n nop\n iretd`;
    return inRing(3, code, before).cpu.eax;
  };

  test('counts the instructions retired in the rings that it is told to', () => {
    expect([USER, KERNEL, USER | KERNEL].map((rings) => countOf(0xc0 | rings | ENABLE))).toEqual([
      4, 3, 7,
    ]);
  });

  test('stands still until it is enabled', () => {
    expect(countOf(0xc0 | USER | KERNEL)).toBe(0);
  });

  test('counts hardware interrupts', () => {
    const before = `mov word [idt + 2 * 8], case.handler\n ${writeMsr(0x187, 0xc8 | KERNEL)} ${writeMsr(0x186, ENABLE)}`;
    const code =
      'mov dx, 0x462\n out dx, al\n out dx, al\n mov ecx, 1\n rdpmc\n jmp done\n .handler: iretd';
    expect(inRing(0, code, before).cpu.eax).toBe(2);
  });

  test('extends the sign of what is written to its 40 bits', () => {
    const { cpu } = inRing(0, `${writeMsr(0xc1, -2)} rdmsr`);
    expect([cpu.edx, cpu.eax]).toEqual([0xff, 0xfffffffe]);
  });
});

describe('system management mode', () => {
  /** Puts 16-bit code at the first entry point, 38000h. */
  const handler = (code: string, address = 0x38000) => `
    mov esi, .start${address}\n mov edi, ${address}\n mov ecx, .end${address} - .start${address}\n rep movsb
    jmp .end${address}
    bits 16\n .start${address}: ${code}\n rsm\n bits 32\n .end${address}:\n`;

  test.each<Ring>([0, 3, 'v86'])('comes and goes unseen by ring %s with paging on', (ring) => {
    const { cpu, machine } = prepare(
      ring,
      'nop',
      `${handler('mov eax, cr0\n mov [dword 0x200000], eax\n mov ds, ax')} call paging_on`,
    );
    const visible = () => {
      const { fields, registers, segments } = cpu.snapshot();
      return [
        { ...fields, steps: 0, controlLoadedAt: 0 },
        registers,
        segments.map((segment) => ({ ...segment, loadedAt: 0 })),
      ];
    };
    const before = visible();
    cpu.smiPending = true;
    machine.run(5);
    expect(machine.memory.read(0x200000, 4) & 0x8000000d).toBe(0);
    expect(machine.memory.read(0x200000, 4) & 0x10).toBe(0x10);
    expect(visible()).toEqual(before);
  });

  test('returns with what the handler wrote in the save map', () => {
    const { cpu, events } = inRing(
      0,
      'out 0xB2, al\n nop',
      handler('mov dword [cs:0xFFD0], 0x1234'),
    );
    expect(cpu.eax).toBe(0x1234);
    expect(eventsOf(events, 'mode').map(({ to }) => to)).toEqual(['smm', 'protected']);
  });

  test('uses a new SMBASE from the next SMI on', () => {
    const before =
      handler('mov dword [cs:0xFEF8], 0x50000') + handler('mov dword [cs:0xFFDC], 7', 0x58000);
    const { cpu, events } = inRing(0, 'out 0xB2, al\n out 0xB2, al\n nop', before);
    expect(eventsOf(events, 'smm').map(({ smbase }) => smbase)).toEqual([
      0x30000, 0x30000, 0x50000, 0x50000,
    ]);
    expect(cpu.ebx).toBe(7);
  });

  test.each([
    ['goes back to HLT', 'nop', 'halted'],
    [
      'goes on after HLT if the handler clears the restart flag',
      'mov word [cs:0xFF02], 0',
      'running',
    ],
  ])('%s', (_, code, activity) => {
    const { cpu } = prepare(0, 'hlt', handler(code));
    cpu.run(1);
    cpu.smiPending = true;
    cpu.run(3);
    expect([cpu.inSmm, cpu.activity]).toEqual([false, activity]);
  });

  test('holds an NMI back until RSM', () => {
    const { events } = inRing(0, 'out 0xB2, al\n nop', handler('mov dx, 0x462\n out dx, al\n nop'));
    const order = events.flatMap((event) =>
      event.kind === 'smm' ? [event.action] : event.kind === 'interrupt' ? [event.cause] : [],
    );
    expect(order).toEqual(['enter', 'resume', 'nmi']);
  });

  test('shuts down if RSM finds paging without protection', () => {
    const { machine, exceptions } = inRing(
      0,
      'out 0xB2, al\n nop',
      handler('mov dword [cs:0xFFFC], 0x80000000'),
    );
    expect([machine.end, exceptions[0].check.rule]).toEqual(['shutdown', 'cr0-paging-needs-pe']);
  });
});

describe('leaving protected mode', () => {
  const toRealMode = `mov byte [gdt + CODE + 6], 0\n jmp CODE:.small\n bits 16\n .small:
                      mov eax, cr0\n and al, ~1\n mov cr0, eax\n jmp 0:.real\n .real:`;

  test('keeps the cached limit of a segment that is loaded again: unreal mode', () => {
    const { fault, machine } = inRing(
      0,
      `${toRealMode} push 0\n pop ds\n mov byte [dword 0x200000], 5`,
    );
    expect([fault, machine.memory.read(0x200000, 1)]).toEqual([undefined, 5]);
  });

  test('lets real mode write through CS', () => {
    const { fault, machine, symbol } = inRing(0, `${toRealMode} mov byte [cs:buffer], 5`);
    expect([fault, machine.memory.read(symbol('buffer'), 1)]).toEqual([undefined, 5]);
  });
});

test('a debug exception leaves BT set in DR6, as it does BD and BS', () => {
  const { cpu } = inRing(0, 'nop', 'mov eax, 0x8001\n mov dr6, eax\n or word [start_flags], 0x100');
  expect(cpu.dr6).toBe(0xffffcff0);
});

test('ARPL does not write, and so cannot fault, when the RPL is high enough', () => {
  expect(inRing(0, 'xor ebx, ebx\n arpl [cs:buffer], bx').fault).toBeUndefined();
});
