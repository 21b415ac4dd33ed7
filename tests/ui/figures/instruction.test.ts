import { describe, expect, test } from 'vitest';
import { deviceAt } from '../../../src/lib/pc/port-devices';
import { STANDARD_ROOM } from '../../../src/lib/ui/figures/drawing/room';
import { frameAt } from '../../../src/lib/ui/figures/drawing/shapes';
import { leadScene, scenesOf } from '../../../src/lib/ui/figures/scenes';
import { MOST_HOPS } from '../../../src/lib/ui/figures/scenes/instruction';
import { flagEffects } from '../../../src/lib/ui/figures/scenes/instruction/flag-effects';
import { decimalWordings } from '../../../src/lib/ui/figures/scenes/instruction/x87';
import { FORMS } from '../../../src/lib/x86/opcodes/forms';
import { Random } from '../../../src/lib/x86/random';
import { IS_FULL_RUN } from '../../full-run';
import { collisionsIn } from './collisions';
import { draw, textsAt } from './draw';
import { sessionBefore } from './snippet';
import { sessionAt } from './tour';

const sceneOf = (session) => scenesOf(session.preview(), session, undefined, 'instruction')[0];

async function pictureOf(setup, line) {
  const session = sessionBefore(setup.replaceAll('; ', '\n'), line);
  const scene = sceneOf(session);
  const drawing = await draw(scene, session, STANDARD_ROOM.width);
  const words = scene.hops.map(({ narration }) => narration).join(' ');
  return { scene, drawing, words, texts: textsAt(drawing, scene.hops.length - 1) };
}

/** Each case is a setup, the instruction at 7D00h, texts of its last hop, and words of its narration. */
// prettier-ignore
const CASES = [
  // 41h − FAh = 47h with a borrow. As signed numbers, 65 − (−6) = 71 fits. 47h has four ones.
  ['mov al, 0x41', 'cmp al, 0xFA',
    { 'in-0': '41', 'in-1-unsigned': '250', 'in-1-signed': '−6', 'out-0': '47', 'out-0-note': 'not stored',
      'flag-CF': 'CF 0→1', 'flag-ZF': 'ZF 1→0', 'flag-SF': 'SF = 0', 'flag-OF': 'OF = 0', 'flag-PF': 'PF = 1', 'flag-AF': 'AF 0→1' },
    'CF = 1. The unsigned subtraction needs a borrow.'],
  ['mov al, 0x7F', 'inc al', { 'out-0-signed': '−128', 'flag-OF': 'OF 0→1', 'flag-CF': 'CF = 0' }, 'INC and DEC leave it as it is'],
  ['mov ax, 0xFFFF; stc', 'adc ax, 0', { 'in-2-name': 'CF', 'in-2': '01', 'out-0': '0000' }, 'the sum does not fit'],
  ['mov bh, 0x5A', 'and bh, 0x0F', { 'in-0-name': 'BH', 'out-0': '0A', 'flag-AF': 'AF = ?' }, 'The manual does not define AF here.'],
  ['mov word [0x600], 0x1234', 'add word [0x600], 0x0101', { 'in-0': '1234', 'out-0-name': '[DS:0600]', 'out-0': '1335' }, 'The value 1335 is written to [DS:0600].'],
  ['mov ax, 0x8000; mov bx, 6', 'mul bx', { 'out-0-name': 'DX:AX', 'out-0': '00030000', 'flag-CF': 'CF 0→1', 'flag-ZF': 'ZF = ?' }, 'not define ZF, SF, PF or AF here'],
  ['mov ax, 100; mov bl, 7', 'div bl', { 'in-0-name': 'AX', 'out-0': '0E', 'out-1-name': 'AH', 'out-1': '02' }, 'AL becomes 0E.'],
  ['mov al, 0x81', 'shl al, 1', { 'out-0': '02', 'flag-CF': 'CF 0→1', 'flag-OF': 'OF 0→1' }, 'The top bit changes.'],
  ['mov al, 0x81', 'shl al, 2', { 'out-0': '04', 'flag-CF': 'CF = 0', 'flag-OF': 'OF = ?' }, 'not define OF or AF here'],
  ['mov al, 0x81', 'shr al, 8', { 'out-0': '00', 'flag-CF': 'CF = ?' }, 'not define CF, OF or AF here'],
  ['mov cl, 32', 'rol ax, cl', { 'out-0-name': 'IP', 'out-0': '7D02' }, 'The count is 0'],
  ['mov al, 1; mov ah, 2', 'xchg al, ah', {}, 'AL becomes 02.'],
  ['mov ebx, 0x1000; mov esi, 3', 'lea eax, [ebx + esi * 4 + 8]', { 'in-1-note': 'index, × 4', 'out-0': '00001014' }, 'It reads no memory.'],
  ['mov bl, 0x80', 'movsx eax, bl', { 'out-0': 'FFFFFF80', 'out-0-signed': '−128' }, 'EAX becomes FFFFFF80.'],
  ['xor eax, eax', 'cpuid', { 'out-3-name': 'EBX', 'out-3': '756E6547' }, 'EAX chooses'],
  ['mov ax, 0xB800', 'mov es, ax', { 'out-0': 'B800', 'out-1-name': 'ES base', 'out-1': '000B8000' }, 'ES becomes B800.'],
  ['mov eax, cr0; or al, 1', 'mov cr0, eax', { 'out-0-name': 'CR0', 'flag-PE': 'PE 0→1' }, 'PE = 1. Protection enable'],
  ['mov word [0x600], 0x17; mov dword [0x602], 0x12345678', 'lgdt [0x600]', { 'out-0': '0017', 'out-1-name': 'GDTR base', 'out-1': '00345678' }, 'where the GDT is'],
  ['mov eax, cr0; or al, 1; mov cr0, eax; dec ax', 'mov cr0, eax', { 'flag-PE': 'PE 1→0' }, 'PE = 0. That means “real mode”.'],
  ['', 'sti', { 'flag-IF': 'IF 0→1' }, 'Hardware interrupts are let in.'],
  ['', 'hlt', { 'out-0': 'halted' }, 'IF is 0, so no IRQ can wake it.'],
  ['', 'jmp there', { 'out-0-name': 'IP', 'out-0': '7D40' }, 'IP becomes 7D40.'],
  ['mov al, 0x41; cmp al, 0xFA', 'jbe there', { 'input-CF': 'CF = 1', 'input-ZF': 'ZF = 0', 'yes-answer': '✓ yes', 'no-answer': 'no' }, 'The jump is taken, to 7D40.'],
  ['mov al, 0x41; cmp al, 0xFA', 'jl there', { question: 'SF ≠ OF ?', 'no-answer': '✓ no', no: 'go on at 7D02' }, 'SF = 0 and OF = 0, so the condition does not hold'],
  ['', 'jz $ + 2', { 'yes-answer': '✓ yes' }, 'The jump is taken, to 7D02.'],
  ['mov cx, 1', 'loop there', { 'input-CX': 'CX = 0000', 'no-answer': '✓ no' }, 'not taken'],
  ['mov cx, 0', 'loope there', { 'input-CX': 'CX = FFFF', 'yes-answer': '✓ yes' }, 'is taken'],
  ['', 'setz byte [0x600]', { yes: '[DS:0600] ← 01', 'yes-answer': '✓ yes' }, 'becomes 01'],
  ['mov bx, 5', 'cmovnz ax, bx', { no: 'AX stays 0000', 'no-answer': '✓ no' }, 'AX stays 0000.'],
  ['mov bx, 0x1234', 'push bx', { 'slot--2': '1234', 'slot--2-offset': '6FFE', pointer: 'SP = 6FFE' }, 'SP goes down by 2 bytes, to 6FFE.'],
  ['push dword 0x11223344', 'pop ecx', { 'slot-0-partner': 'ECX 11223344', pointer: 'SP = 7000' }, 'goes into ECX'],
  ['', 'call there', { 'slot--2': '7D03', extra: 'IP ← 7D40' }, 'The return address, 7D03'],
  ['push 9; push there', 'ret 2', { 'slot-0-partner': 'IP 7D40', pointer: 'SP = 7000' }, 'SP goes up by 4 bytes'],
  ['mov di, 0xD1D1', 'pusha', { 'slot--10': '7000', 'slot--16-partner': 'DI D1D1' }, 'down by 16 bytes, to 6FF0'],
  ['mov bp, 0xB0B0', 'enter 0x20, 0', { 'slot--2': 'B0B0', pointer: 'SP = 6FDE', extra: 'BP ← 6FFE' }, 'down by 34 bytes'],
  ['mov al, 0x20', 'out 0x20, al', { device: 'first PIC', value: '20' }, 'The value 20 goes out'],
  ['mov dx, 0x3F8', 'in al, dx', { device: 'no device', value: 'FF' }, 'A real PC has the serial port COM1 here'],
  ['mov si, 0x600; mov di, 0x700; mov word [si], 0xABCD; mov cx, 3', 'rep movsw',
    { 'side-1-0': 'ABCD', 'side-0-pointer': 'DS:SI 0602', 'side-1-pointer': 'ES:DI 0702', count: 'count CX = 0002' }, 'runs again'],
  ['std; mov di, 0x700; mov al, 7; mov [di], al; mov cx, 3', 'repne scasb', { 'side-1-pointer': 'ES:DI 06FF', 'flag-ZF': 'ZF = 1' }, '07 − 07 = 00'],
  ['mov di, 0x700; mov al, 7; mov [di], al; mov cx, 3', 'repne scasb', {}, 'REPNE stops because the elements are equal'],
  ['mov cx, 0', 'rep stosb', { count: 'count CX = 0000' }, 'nothing is done'],
  ['fninit; fld1; fld1; fadd st0, st0', 'fdivp st1, st0', { 'before-0': '2', 'before-1': '1', 'after-0': '0.5', 'after-1': 'empty' }, 'The stack now holds 1 number.'],
  ['fninit; fld1', 'fldpi', { 'after-0': '≈3.14159265359', 'after-1': '1' }, 'ST0 is now ≈3.14'],
  ['fninit; fld1', 'fstp dword [0x600]', { 'other-0': '3F800000' }, '3F800000 is written'],
  ['mov eax, 0x01F0; movd mm0, eax; movd mm1, eax', 'paddusb mm0, mm1', { 'out-0-digits-0': 'FF', 'out-0-digits-1': '02' }, 'MM0 becomes 00000000000002FF.'],
];

test.each(CASES)('after "%s", "%s" is pictured', async (setup, line, expected, sentence) => {
  const { texts, words } = await pictureOf(setup, line);
  expect(texts).toMatchObject(expected);
  expect(words).toMatch(sentence);
});

test.each([
  ['mov ax, 0x1100; mov bx, 0x0234', 'add ax, bx', /1334/],
  ['mov al, 0x41', 'cmp al, 0xFA', /47|→/],
  ['', 'jz there', /✓|taken/],
  ['mov cx, 0x35', 'loop there', /0034|✓/],
  ['', 'call there', /7D03/],
  ['mov dx, 0x3F8', 'in al, dx', /\bFF\b/],
  ['mov cx, 0x35', 'rep stosb', /0034/],
  ['fninit', 'fldpi', /3\.14/],
  ['mov bl, 0', 'div bl', /#DE|✗/],
])('after "%s", the first hop of "%s" keeps the outcome back', async (setup, line, outcome) => {
  const { scene, drawing, words, texts } = await pictureOf(setup, line);
  const first = [
    scene.title,
    scene.hops[0].narration,
    ...frameAt(drawing, 0).map(({ text }) => text),
  ];
  expect(first.join(' ')).not.toMatch(outcome);
  expect([words, ...Object.values(texts)].join(' ')).toMatch(outcome);
});

test.each([
  ['mov bl, 0', 'div bl', '#DE'],
  ['', 'add [0xFFFF], ax', '#GP'],
  ['mov sp, 3', 'push eax', '#SS'],
  ['mov di, 0xFFFF', 'stosw', '#GP'],
  ['fninit', 'fld dword [0xFFFF]', '#GP'],
])('after "%s", "%s" shows its fault and no result', async (setup, line, fault) => {
  const { scene, texts, words } = await pictureOf(setup, line);
  expect(texts.fault).toContain(fault);
  expect(scene.hops).toHaveLength(2);
  expect(Object.keys(texts).filter((id) => /^(out|after|other)-\d|-why|-partner/.test(id))).toEqual(
    [],
  );
  expect(words).not.toMatch(/becomes|is written/);
});

test('a single-step trap follows the result, and is no part of it', async () => {
  const setTrapFlag = 'pushf; pop bx; or bh, 1; push bx; push cs; push here; iret';
  const { scene, texts } = await pictureOf(setTrapFlag, 'inc ax');
  expect(texts).toMatchObject({ 'out-0-name': 'AX', 'out-0': '0001' });
  expect(Object.keys(texts).filter((id) => /^(out-1|fault|flag-TF)$/.test(id))).toEqual([]);
  expect(scene.hops).toHaveLength(MOST_HOPS);
  expect(scene.hops.at(-1).narration).toContain('#DB');
});

describe('its place in the deck', () => {
  const deckOf = (session, allowed?) => {
    const scenes = scenesOf(session.preview(), session, allowed);
    const names = scenes.map(({ title }) => title.split(' ')[0]);
    return [names.slice(0, leadScene(scenes)), names.slice(leadScene(scenes))];
  };

  test.each([
    ['cmp al, 1', undefined, [['Fetch'], ['CMP']]],
    ['cmp al, 1', ['translation'], [['Fetch'], ['CMP']]],
    ['cmp al, 1', ['gate'], [['Fetch'], ['CMP']]],
    ['cmp al, 1', ['tlb', 'translation'], [['Fetch', 'CMP'], ['TLB']]],
    ['cmp al, [0]', undefined, [['Fetch', 'CMP'], ['Read']]],
    ['cmp al, [0]', ['instruction', 'translation'], [['Fetch'], ['CMP', 'Read']]],
    ['push ax', undefined, [['Fetch'], ['PUSH', 'Write']]],
    ['push ax', ['translation'], [['Fetch', 'PUSH'], ['Write']]],
  ])('for "%s" with the figures %j', (line, allowed, deck) => {
    expect(deckOf(sessionBefore('', line), allowed)).toEqual(deck);
  });

  test('it tells of a fault that no listed figure does', () => {
    expect(deckOf(sessionAt('denied'), ['translation'])[1][0]).toBe('MOV');
    expect(deckOf(sessionBefore('', 'div byte [0x600]'))[1].slice(0, 2)).toEqual(['Read', 'DIV']);
  });
});

test('an 80-bit value is marked as rounded unless its decimal is exact', () => {
  expect(decimalWordings(0xbffd_8000000000000000n)).toEqual(['−0.25', '−0.25']);
  expect(decimalWordings(0x3ffb_cccccccccccccccdn)).toEqual(['≈0.1', '≈0.1']);
  expect(decimalWordings(0x400c_c0e4000000000000n)).toEqual(['12345', '≈12350']);
  expect(decimalWordings(0x7ffe_8000000000000000n)).toEqual(['≈2^16383']);
  expect(decimalWordings(0xffff_c000000000000000n)).toEqual(['not a number']);
});

test('exactly the ports that the PC serves have a named device', () => {
  const served = [...sessionBefore('', 'nop').machine.ports['handlers'].keys()];
  const named = Array.from({ length: 0x10000 }, (_, port) => port).filter(deviceAt);
  expect(named).toEqual(served.sort((a, b) => a - b));
});

/** The bytes of a form, with random operands. A memory operand is at offset 600h. */
function bytesOf(form, random, inMemory) {
  const kinds = form.operands.map(({ addressing }) => addressing);
  const usesMemory = kinds.includes('M') || (inMemory && kinds.some((kind) => /^[EQ]$/.test(kind)));
  const reg = form.digit ?? (kinds.includes('C') || kinds.includes('S') ? 3 : random.between(0, 7));
  const modRm = usesMemory ? [(reg << 3) | 6, 0, 6] : [0xc0 | (reg << 3) | random.between(0, 7)];
  return [
    ...(random.between(0, 1) ? [0x66] : []),
    ...(form.opcode > 0xff ? [0x0f] : []),
    (form.opcode & 0xff) + (kinds.includes('Z') ? 3 : 0),
    ...(form.fixedModRm ? [form.fixedModRm] : form.hasModRm ? modRm : []),
    ...Array.from({ length: 6 }, () => random.between(0, 255)),
  ];
}

test('every mnemonic gets a picture that fits, and changes only the flags that it is said to', async () => {
  const random = new Random(14);
  const setup = `fninit
    fldpi
    fldl2e
    mov eax, 0x87654321
    mov ebx, 0xFEDC0600
    mov ecx, 0x174
    mov edx, 0x20
    mov dword [0x600], 0xC0FFEE11
    push 0x08D5
    popf`;
  const session = sessionBefore(setup, 'nop');
  const forms = IS_FULL_RUN
    ? [...FORMS, ...FORMS]
    : [...new Map(FORMS.map((form) => [form.mnemonic, form])).values()];
  const found = [];
  const pictured = new Set();
  for (const [index, form] of forms.entries()) {
    const inMemory = IS_FULL_RUN ? index < FORMS.length : random.between(0, 1);
    session.edit({ kind: 'memory', physical: 0x7d00, bytes: bytesOf(form, random, inMemory) });
    const scene = sceneOf(session);
    const { mnemonic } = scene.model.executed.instruction.form;
    pictured.add(mnemonic);
    const widths = [300, 720, STANDARD_ROOM.width];
    for (const width of IS_FULL_RUN ? widths : [widths[index % 3]]) {
      const drawing = await draw(scene, session, width);
      const faults = [0, scene.hops.length - 1].flatMap((hop) => collisionsIn(drawing, hop));
      if (width >= 720 && drawing.height > STANDARD_ROOM.height) faults.push('it is too high');
      found.push(...faults.map((fault) => `${mnemonic} at ${width}: ${fault}`));
    }
    const words = scene.hops.map(({ narration }) => narration);
    if (
      words.length < 2 ||
      words.length > MOST_HOPS ||
      words.some((each) => !/\.$/.test(each) || /undefined|NaN|\?\./.test(each))
    )
      found.push(`${mnemonic} says ${words.join(' | ')}`);
    const loadsFlags = /^(popf|iret|int[13o]?|f(u?comip?))$/.test(mnemonic);
    const surprises = flagEffects(scene.model).filter(({ isExpected }) => !isExpected);
    if (!loadsFlags) found.push(...surprises.map(({ label }) => `${mnemonic} changes ${label}`));
  }
  expect(found).toEqual([]);
  expect([...pictured].sort()).toEqual([...new Set(FORMS.map(({ mnemonic }) => mnemonic))].sort());
}, 120_000);
