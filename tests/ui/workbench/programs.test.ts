import { expect, test } from 'vitest';
import { binaryProgram } from '../../../src/lib/debugger/binary-program';
import { diagnose } from '../../../src/lib/diagnosis/diagnose';
import { Session } from '../../../src/lib/debugger/session';
import { BLANK_PROJECTS, EXAMPLE_PROJECTS } from '../../../src/lib/ui/workbench/examples';
import { bootImage } from '../../../src/lib/ui/workbench/project/boot-image';
import type { Project } from '../../../src/lib/ui/workbench/project/project';
import { finish, projectWith, sessionOf } from './projects';

const [THERE_AND_BACK, BOOT_SECTOR, PAGING, MISTAKE] = EXAMPLE_PROJECTS.map(
  ({ project }) => project,
);
const imageOf = (project: Project) => bootImage(sessionOf(project).program);
const boot = (project: Project, keys?: string) =>
  new Session(binaryProgram('a.img', imageOf(project), 'boot'), { keys });

test.each([
  [BLANK_PROJECTS.NASM, 'exit', 'Hello from NASM'],
  [BLANK_PROJECTS.TASM, 'exit', 'Hello from TASM'],
  [THERE_AND_BACK, 'exit', 'Back in real mode\n\nWritten in protected mode'],
  [BOOT_SECTOR, 'halt', 'Hello from 32-bit code'],
  [PAGING, 'halt', 'OK'],
])('$title runs with no finding, and so does its bootable image', (project, end, screen) => {
  const session = sessionOf(project);
  expect(finish(session)).toEqual({ end, screen });
  expect(diagnose(session).findings).toEqual([]);
  expect(finish(boot(project))).toEqual({ end: 'halt', screen });
});

test('the example with a mistake leads to its descriptor', () => {
  const session = sessionOf(MISTAKE);
  expect(finish(session).end).toBe('shutdown');
  expect(diagnose(session).findings[0].source).toEqual({ file: 'mistake.asm', line: 18 });
});

test('a DOS program on its floppy has the console and the vectors, over several tracks', () => {
  const source = `org 0x100
    jmp start
    times 40000 db 0xCC
start:
    mov ax, 0x2560
    mov dx, handler
    int 0x21
    mov ax, 0x3560
    int 0x21
    cmp bx, handler
    jne done
    mov ah, 1
    int 0x21
    mov dl, al
    int 0x60
    mov ah, 0x0A
    mov dx, buffer
    int 0x21
    mov ah, 2
    mov dl, 10
    int 0x21
    mov ah, 0x40
    mov bx, 1
    movzx cx, byte [buffer + 1]
    mov dx, buffer + 2
    int 0x21
    mov ah, 6
    mov dl, 0xFF
    int 0x21
    jnz $
done: ret
handler:
    mov ah, 6
    int 0x21
    iret
buffer: db 4, 0, 0, 0, 0, 0`;
  const session = boot(projectWith({ 'a.asm': source }), 'xab\\bcde\\n');
  expect(finish(session)).toEqual({ end: 'halt', screen: 'xxacd\nacd' });
});

test('a boot image is padded and signed, but its code is never written over', () => {
  const image = imageOf(projectWith({ 'a.asm': 'org 0x7C00\nhlt' }));
  expect([image.length, image[0], image[510], image[511]]).toEqual([1_474_560, 0xf4, 0x55, 0xaa]);
  expect(() => imageOf(projectWith({ 'a.asm': 'org 0x7C00\ntimes 600 nop' }))).toThrow('510');
});
