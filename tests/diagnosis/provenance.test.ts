import { expect, test } from 'vitest';
import { lastWriter, valueHistory } from '../../src/lib/diagnosis/provenance';
import type { ValueLocation } from '../../src/lib/diagnosis/report';
import { Session } from '../../src/lib/debugger/session';
import { bootProgram, comProgram } from '../pc/programs';

const register = (name: string) => ({ kind: 'register', register: name }) as ValueLocation;
const byte = (physical: number): ValueLocation => ({ kind: 'memory', physical });

/** Line 1 is the ORG. */
function after(...lines: string[]) {
  const session = new Session(bootProgram([...lines, 'hlt'].join('\n')));
  session.run(Infinity);
  return session;
}

const linesBehind = (session: Session, place: ValueLocation) =>
  valueHistory(session, place).map(({ source }) => source?.line);

test('a value is followed through a store, the stack and registers to its data line', () => {
  const session = after(
    'mov cx, [seed]',
    'mov dx, 7',
    'push cx',
    'push dx',
    'pop si',
    'pop ax',
    'xchg ax, bx',
    'mov [0x2000], bx',
    'hlt',
    'seed: dw 0x1234',
  );
  expect(linesBehind(session, byte(0x2000))).toEqual([9, 8, 7, 4, 2, 11]);
  expect(valueHistory(session, byte(0x2000)).at(-1)).toMatchObject({ by: 'data', step: undefined });
});

test('each byte of a register has its own writer, and PUSHA keeps registers apart', () => {
  const session = after(
    'mov bl, 1',
    'mov bh, 2',
    'mov cx, 3',
    'pusha',
    'xor bx, bx',
    'popa',
    'mov [0x2000], bx',
  );
  expect(linesBehind(session, byte(0x2000))).toEqual([8, 7, 5, 2]);
  expect(linesBehind(session, byte(0x2001))).toEqual([8, 7, 5, 3]);
});

test('a write that changes nothing still counts', () => {
  const session = after('mov si, 5', 'mov [0x2000], si', 'mov si, 5', 'mov [0x2000], si');
  expect(lastWriter(session, register('esi'))).toMatchObject({
    step: 2,
    text: 'Line 4 `mov si, 5` set SI to 0005.',
  });
  expect(lastWriter(session, byte(0x2000)).step).toBe(3);
});

test('writes are found millions of steps back, and the session stays where it is', () => {
  const wait = (label: string) =>
    `mov ecx, 1000000\n${label}: inc dword [0x2100]\nloop ${label}, ecx`;
  const session = after(wait('one'), 'mov di, 9', 'mov [0x2000], di', wait('two'));
  const { position } = session;
  expect(lastWriter(session, register('edi')).step).toBe(2_000_001);
  expect(lastWriter(session, byte(0x2000)).step).toBe(2_000_002);
  expect([session.position, session.furthest, session.end]).toEqual([position, position, 'halt']);
});

test('one round of a REP is told from the others', () => {
  const session = after('mov di, 0x2000', 'mov cx, 500', 'rep stosw');
  expect(lastWriter(session, byte(0x2000 + 2 * 300)).step).toBe(302);
});

test('a descriptor cache leads to the selector and to the descriptor', () => {
  const session = after(
    'lgdt [table]',
    'inc ax',
    'lmsw [one]',
    'mov bx, 8',
    'mov ds, bx',
    'hlt',
    'one: dw 1',
    'table: dw 15, table, 0, 0',
    'dq 0x00CF92000000FFFF',
  );
  expect(lastWriter(session, register('ds')).source?.line).toBe(6);
  expect(linesBehind(session, register('ds'))).toEqual(expect.arrayContaining([5, 10]));
  expect(linesBehind(session, register('gdtr'))).toEqual([2, 9]);
});

test('services, edits and the untouched say so', () => {
  const session = new Session(comProgram("mov ah, 2\nmov dl, 'a'\nint 0x21\nnop\nnop"));
  session.run(7);
  session.edit({ kind: 'memory', physical: 0x5000, bytes: [1] });
  session.step();
  expect(lastWriter(session, byte(0xb8000))).toMatchObject({ by: 'service', source: { line: 4 } });
  expect(lastWriter(session, byte(0x5000))).toMatchObject({ by: 'edit', step: 7 });
  expect(lastWriter(session, byte(0x5001)).by).toBe('nobody');
  expect(lastWriter(session, register('idtr')).text).toContain('no LIDT has run');
});
