import { expect, test } from 'vitest';
import { Session } from '../../src/lib/debugger/session';
import { callStack } from '../../src/lib/diagnosis/call-stack';
import { assembled } from '../pc/programs';

/** Runs to the label `stop`. A frame is its function, the code of its line, and any vector. */
function stopped(source: string, kind: 'com' | 'boot' = 'com') {
  const text = `org ${kind === 'com' ? '0x100' : '0x7C00'}\n${source}`;
  const session = new Session(assembled(text, kind));
  expect(session.run(5_000_000, { kind: 'label', label: 'stop' })).toBe('goal');
  const codeOf = (line = 0) => text.split('\n')[line - 1]?.replace(/^[\w.]+:/, '');
  const frames = callStack(session).map(({ function: name, source, vector }) =>
    [name, codeOf(source?.line)?.trim(), vector].filter((part) => part !== undefined).join(' | '),
  );
  return { session, frames };
}

test('near and far calls are found past saved registers and parameters', () => {
  const { session, frames } = stopped(`
main:   push 1
        call outer
        int 0x20
outer:  pusha
.again: call far [target]
inner:  push ax
stop:   nop
target: dw inner, 0x800`);
  expect(frames).toEqual(['stop | nop', 'outer | call far [target]', 'main | call outer']);
  // The program is at 0800:0100. PUSH 1 has 2 bytes, CALL 3, INT 2, PUSHA 1 and CALL FAR 4.
  expect(callStack(session).map(({ address }) => address)).toEqual([0x810d, 0x810c, 0x8105]);
  expect([session.position, session.furthest]).toEqual([5, 5]);
});

test('each level of a recursion is a frame, after the deeper ones have returned too', () => {
  const { frames } = stopped(`
main:   mov cx, 4
        call down
        nop
down:   push cx
        dec cx
        jz .up
        call down
.up:    pop cx
        cmp cx, 2
        je stop
        ret
stop:   nop`);
  expect(frames).toEqual([
    'stop | nop',
    'down | call down',
    'down | call down',
    'main | call down',
  ]);
});

test.each([
  ['a call that has returned', 'call done\nsub sp, 8'],
  ['a call that removed its parameter', 'push 1\ncall clean\nsub sp, 8'],
  ['an interrupt that has returned', 'mov ah, 0x30\nint 0x21\nsub sp, 16'],
  ['a pushed code address', 'push back'],
  ['a call that only reads IP', 'call $ + 3'],
])('%s is on the stack, and is no frame', (_, code) => {
  const { frames } = stopped(`
main:   call work
back:   int 0x20
work:   ${code}
stop:   nop
done:   ret
clean:  ret 2`);
  expect(frames).toEqual(['stop | nop', 'main | call work']);
});

test('a call is found several checkpoints after it was made', () => {
  const { frames } = stopped(`
main:   call work
        nop
work:   mov ecx, 20000
.spin:  call idle
        loop .spin, ecx
stop:   nop
idle:   ret`);
  expect(frames).toEqual(['stop | nop', 'main | call work']);
});

test('an IRQ is a frame', () => {
  const { frames } = stopped(
    `
main:   mov dword [8 * 4], stop
        sti
        call idle
        nop
idle:   jmp $
stop:   nop`,
    'boot',
  );
  expect(frames).toEqual(['stop | nop', 'idle | jmp $ | 8', 'main | call idle']);
});

test("the frames on another task's stack are left out", () => {
  const { frames } = stopped(`
main:   mov sp, first_top
        call yield
        nop
yield:  mov sp, second_top
        call stop
        nop
stop:   nop
        align 2
        times 32 db 0
second_top:
        times 32 db 0
first_top:`);
  expect(frames).toEqual(['stop | nop', 'yield | call stop']);
});

test('the stack goes on from a ring 0 handler into the ring 3 code that faulted', () => {
  const { frames } = stopped(
    `
        lgdt [gdtr]
        lidt [idtr]
        mov eax, 0x11
        mov cr0, eax
        jmp 0x08:kernel
        bits 32
kernel: mov ax, 0x10
        mov ss, ax
        mov ax, 0x28
        ltr ax
        push 0x23
        push 0x6000
        push 2
        push 0x1B
        push user
        iretd
user:   call task
        nop
task:   push eax
        hlt
handler: pushad
        call stop
        nop
stop:   nop
gdt:    dq 0, 0x00CF9A000000FFFF, 0x00CF92000000FFFF, 0x00CFFA000000FFFF, 0x00CFF2000000FFFF
        dw 103, tss, 0x8900, 0
gate:   dw handler, 0x08, 0x8E00, 0
gdtr:   dw 47
        dd gdt
idtr:   dw 14 * 8 - 1
        dd gate - 13 * 8
tss:    dd 0, 0x5000, 0x10`,
    'boot',
  );
  expect(frames).toEqual([
    'stop | nop',
    'handler | call stop',
    'task | hlt | 13',
    'user | call task',
  ]);
});
