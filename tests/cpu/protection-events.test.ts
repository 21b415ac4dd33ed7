import { describe, expect, test } from 'vitest';
import { describeCheck, explainCheck, isPrivilegeCheck } from '../../src/lib/cpu/rules/describe';
import { eventsOf, type TraceEvent } from '../../src/lib/cpu/trace';
import { DB, DF, GP, NP, TS, UD } from '../../src/lib/x86/exceptions';
import { inRing, prepare } from './in-ring';

const slotsOf = (events: TraceEvent[]) =>
  eventsOf(events, 'stack-slot').map(({ action, label, offset, value }) => [
    action,
    label,
    offset,
    value,
  ]);

describe('a failed check', () => {
  const run = inRing(3, 'mov ax, KERNEL_DATA\n mov ds, ax');
  const { check, at } = run.exceptions[0];

  test('reads as the inequality with its real numbers', () => {
    expect(describeCheck(check)).toBe('max(CPL 3, RPL 0) ≤ DPL 0? No: #GP(0010)');
    expect(explainCheck(check)).toMatch(
      /^The segment is too privileged\. A data segment .* No: #GP\(0010\)$/,
    );
  });

  test('says whose level each operand is', () => {
    expect(isPrivilegeCheck(check)).toBe(true);
    expect([...check.left, check.right].map(({ level }) => level?.role)).toEqual([
      'cpl',
      'rpl',
      'dpl',
    ]);
  });

  test('points at the byte of the descriptor that it read', () => {
    const entry = run.symbol('gdt') + 0x10;
    expect(check.right.source).toEqual({
      from: 'memory',
      holder: 'gdt',
      linear: entry,
      bytes: [entry + 5],
      field: 'dpl',
    });
  });

  test('is laid at the instruction that made it', () => {
    expect(at).toEqual({ cs: 0x2b, eip: run.symbol('case') + 4, cpl: 3, mode: 'protected' });
  });

  test('reaches the observer alike in a fast run', () => {
    const { cpu } = prepare(3, 'mov ax, KERNEL_DATA\n mov ds, ax');
    const seen: TraceEvent[] = [];
    cpu.observer.exception = (event) => seen.push(event);
    cpu.run(10);
    expect(seen).toEqual(run.exceptions);
  });
});

test.each([
  [0x12, 'P: 0. Is it 1? No: #SS(0048)'],
  [0x90, 'Type: read-only data. Is it writable data? No: #GP(0048)'],
])('a check of access byte %d states the value before it asks', (access, text) => {
  const { exceptions } = inRing(
    0,
    'mov ax, DATA\n mov ss, ax',
    `mov byte [ACCESS(DATA)], ${access}`,
  );
  expect(describeCheck(exceptions[0].check)).toBe(text);
});

test('a limit that is split in two names the bytes of both parts', () => {
  const { exceptions, symbol } = inRing(0, 'jmp CODE:0x10000');
  const entry = symbol('gdt') + 0x40;
  expect(exceptions[0].check.right.source).toMatchObject({ bytes: [entry, entry + 1, entry + 6] });
});

test('a call gate reports its way, both stacks and each slot', () => {
  const { events, symbol, checks } = inRing(
    3,
    'push 0x11\n push 0x22\n call GATE:0',
    'mov byte [gdt + GATE + 4], 2',
  );
  const done = symbol('done');
  expect(eventsOf(events, 'descriptor').map(({ role, selector }) => [role, selector])).toEqual([
    ['target', 0x50],
    ['code', 0x40],
    ['stack', 0x10],
  ]);
  expect(eventsOf(events, 'gate')).toMatchObject([
    { type: 'call', bits: 32, dpl: 3, selector: 0x40, offset: done, parameterCount: 2 },
  ]);
  expect(checks.filter(isPrivilegeCheck).map(describeCheck)).toEqual([
    'max(CPL 3, RPL 0) ≤ DPL 3? Yes',
    'DPL 0 ≤ CPL 3? Yes',
    'RPL 0 = new CPL 0? Yes',
    'DPL 0 = new CPL 0? Yes',
  ]);
  expect(eventsOf(events, 'stack-switch')).toMatchObject([
    {
      from: { selector: 0x33, pointer: 0x5ff8 },
      to: { selector: 0x10, pointer: 0x7000 },
      fromCpl: 3,
      toCpl: 0,
      source: { holder: 'tss', linear: symbol('tss') + 4 },
    },
  ]);
  expect(slotsOf(events)).toEqual([
    ['push', 'ss', 0x6ffc, 0x33],
    ['push', 'esp', 0x6ff8, 0x5ff8],
    ['copy', 'parameter', 0x6ff4, 0x11],
    ['copy', 'parameter', 0x6ff0, 0x22],
    ['push', 'cs', 0x6fec, 0x2b],
    ['push', 'eip', 0x6fe8, done],
  ]);
  expect(eventsOf(events, 'stack-slot')[2].copiedFrom).toEqual({ offset: 0x5ffc, linear: 0x5ffc });
});

test('RETF n reports the parameters that it drops from both stacks, and the segments that it nulls', () => {
  const { events, symbol } = inRing(
    0,
    'push USER_DATA\n push 0x5000\n push 0\n push USER_CODE\n push done\n retf 4',
  );
  expect(slotsOf(events)).toEqual([
    ['pop', 'eip', 0x5fec, symbol('done')],
    ['pop', 'cs', 0x5ff0, 0x2b],
    ['release', 'parameter', 0x5ff4, 0],
    ['pop', 'esp', 0x5ff8, 0x5000],
    ['pop', 'ss', 0x5ffc, 0x33],
    ['release', 'parameter', 0x5000, 0],
  ]);
  const cleared = eventsOf(events, 'segment-load').filter(({ how }) => how === 'cleared');
  expect(cleared.map(({ after }) => after.register)).toEqual(expect.arrayContaining(['es', 'ds']));
});

test('an interrupt out of virtual-8086 mode pushes nine slots and changes the mode', () => {
  const { events } = inRing('v86', 'int VECTOR', 'or word [start_flags], 0x3000');
  expect(slotsOf(events).map(([, label]) => label)).toEqual([
    'gs',
    'fs',
    'ds',
    'es',
    'ss',
    'esp',
    'eflags',
    'cs',
    'eip',
  ]);
  expect(eventsOf(events, 'mode')).toEqual([{ kind: 'mode', from: 'v86', to: 'protected' }]);
});

describe('a task switch', () => {
  const phasesOf = (events: TraceEvent[]) =>
    events.flatMap((event) =>
      event.kind === 'task' ? [event.phase] : event.kind === 'exception' ? [event.check.rule] : [],
    );

  test('by CALL links the tasks, and saves and loads each register by name', () => {
    const { events } = inRing(0, 'mov eax, 7\n call TASK:0', 'mov dword [task.eax], 9');
    expect(phasesOf(events)).toEqual(['begin', 'save', 'link', 'busy', 'commit', 'load', 'end']);
    const moved = eventsOf(events, 'task').flatMap((event) =>
      'values' in event ? event.values.filter(({ field }) => field === 'eax') : [],
    );
    expect(moved.map(({ offset, value }) => [offset, value])).toEqual([
      [0x28, 7],
      [0x28, 9],
    ]);
  });

  test('that fails before the commit point faults in the old task', () => {
    const { events, cpu } = inRing(0, 'jmp TASK:0', 'mov word [LIMIT(TASK)], 0x66');
    expect([phasesOf(events), cpu.tr.selector]).toEqual([['begin', 'tss-limit'], 0x38]);
  });

  test('that fails after the commit point faults at the first instruction of the new task', () => {
    const { events, cpu, fault, stack, symbol } = inRing(
      0,
      'jmp TASK:0',
      'mov word [task.ds], GATE',
    );
    expect(phasesOf(events)).toEqual([
      'begin',
      'busy',
      'save',
      'busy',
      'commit',
      'load',
      'task-data-type',
    ]);
    expect([fault?.vector, cpu.tr.selector, ...stack(2)]).toEqual([TS, 0x58, 0x50, symbol('done')]);
  });
});

test('the chain from a first fault to shutdown names each link', () => {
  const absent = [UD, NP, DF].map((vector) => `mov byte [IDT_ACCESS(${vector})], 0x0E`).join('\n');
  const { exceptions, machine } = inRing(0, 'ud2', absent);
  expect(
    exceptions.map(({ vector, errorCode, during, outcome }) => [
      vector,
      errorCode,
      during?.vector,
      outcome,
    ]),
  ).toEqual([
    [UD, null, undefined, 'deliver'],
    [NP, UD * 8 + 3, UD, 'deliver'],
    [NP, NP * 8 + 3, NP, 'double-fault'],
    [DF, 0, NP, 'deliver'],
    [NP, DF * 8 + 3, DF, 'shutdown'],
  ]);
  expect(machine.end).toBe('shutdown');
  expect(describeCheck(exceptions[3].check)).toBe(
    'Is #NP (contributory) more serious than #NP (contributory), which was being delivered? No: #DF(0)',
  );
});

test('a hardware interrupt ignores the DPL of its gate, and its faults have EXT set', () => {
  const nmi = (access: number) =>
    inRing(
      3,
      'mov dx, 0x462\n out dx, al\n nop',
      `or word [start_flags], 0x3000\n mov byte [IDT_ACCESS(2)], ${access}`,
    );
  const delivered = nmi(0x8e);
  expect([delivered.fault, delivered.isAt('caught')]).toEqual([undefined, true]);
  expect(nmi(0x80).exceptions).toMatchObject([
    { vector: GP, errorCode: 2 * 8 + 3, during: { cause: 'nmi', vector: 2 } },
  ]);
});

test('a single step is laid at the instruction that ran, and saves the address of the next', () => {
  const { exceptions, stack, symbol } = inRing(0, 'nop\n nop', 'or word [start_flags], 0x100');
  expect(exceptions).toMatchObject([{ vector: DB, linear: symbol('case') }]);
  expect(stack(1)).toEqual([symbol('case') + 1]);
});

test('an #AC that its own delivery raises again ends in shutdown, not a hang', () => {
  const before =
    'mov eax, cr0\n bts eax, 18\n mov cr0, eax\n bts dword [start_flags], 18\n mov word [IDT_TARGET(17)], USER_CODE';
  expect(inRing(3, 'dec esp\n push eax', before).machine.end).toBe('shutdown');
});
