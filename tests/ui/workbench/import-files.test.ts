import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { buildProject } from '../../../src/lib/ui/workbench/project/build';
import { editText, replaceFile } from '../../../src/lib/ui/workbench/project/changes';
import {
  bytesToSave,
  encodingChoices,
  readAs,
  decodedSourceOf,
} from '../../../src/lib/ui/workbench/project/file-text';
import {
  addFiles,
  areMissingFrom,
  openFiles,
} from '../../../src/lib/ui/workbench/project/import-files';
import { workOutput } from '../../../src/lib/ui/workbench/project/outputs';
import { finish, projectWith, sessionOf, utf8 } from './projects';

type Files = Record<string, string | Uint8Array>;
const bytesIn = (files: Files) =>
  Object.entries(files).map(([name, content]) => ({
    name,
    content: typeof content === 'string' ? utf8(content) : content,
  }));
const open = (files: Files) => openFiles(bytesIn(files));
const zip = (files: Files) =>
  zipSync(Object.fromEntries(bytesIn(files).map(({ name, content }) => [name, content])));
const names = ({ files }: { files: readonly { name: string }[] }) => files.map(({ name }) => name);

/** `Привет` in CP1251, printed by a .COM. */
const GREETING = Uint8Array.from([
  ...utf8(
    ".model tiny\r\n.code\r\norg 100h\r\ns: mov ah,9\r\nlea dx,m\r\nint 21h\r\nret\r\nm db '",
  ),
  ...[0xcf, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2],
  ...utf8("$'\r\nend s\r\n"),
]);

test('a zip loses its outer folder and clutter, and its source wins over old output', () => {
  const { project, notes } = open({
    'lab 2.zip': zip({
      'lab/A.ASM': 'nop',
      'lab/LAB.EXE': utf8('MZ\0'),
      'lab/old.img': new Uint8Array(512),
      'lab/inc/Defs.INC': 'VALUE equ 7',
      'lab/z.asm': 'org 0x100\n%include "defs.inc"\n%include "a.asm"\ndb VALUE',
      'lab/.git/HEAD': 'ref',
      '__MACOSX/lab/._z.asm': '\0',
    }),
  });
  expect(names(project)).toEqual(['A.ASM', 'LAB.EXE', 'old.img', 'inc/Defs.INC', 'z.asm']);
  expect(project).toMatchObject({ title: 'lab 2', main: 'z.asm' });
  expect([project.disk, notes]).toEqual([undefined, []]);
  expect([...buildProject(project).program!.bytes]).toEqual([0x90, 7]);
});

test('of several programs the first is taken, and that is said', () => {
  const { project, notes } = open({ 'p10.asm': 'org 0', 'p2.asm': 'org 0' });
  expect(project.main).toBe('p2.asm');
  expect(notes[0]).toMatch(/several programs.*p2\.asm/);
});

test.each([
  ['A.COM', Uint8Array.of(0xc3), 'com'],
  ['a.com', utf8('MZ\0\0'), 'exe'],
  ['floppy.img', new Uint8Array(1024), 'boot'],
  ['bios.rom', new Uint8Array(0x10000), 'rom'],
  ['bios.bin', new Uint8Array(0x10000).with(0xfff0, 0xea), 'rom'],
])('%s runs as it is', (name, bytes, kind) => {
  const { program } = buildProject(open({ [name]: bytes }).project);
  expect([program?.kind, program?.bytes === bytes]).toEqual([kind, true]);
});

test('a source with a stray zero byte opens as text, and a binary under its name does not', () => {
  const textOf = (content: string) =>
    decodedSourceOf(open({ 'a.asm': content }).project.files[0])?.text;
  const stray = `${'nop\n'.repeat(20)}\0ret`;
  expect([textOf(stray), textOf('ELF\0\0\0\0binary')]).toEqual([stray, undefined]);
});

test('an image that comes with a source is its ATA disk', () => {
  const source = `org 0x100
    mov ax, 0x0201
    mov bx, 0x1000
    mov cx, 2
    mov dx, 0x80
    int 0x13
    mov al, [bx]
    out 0xE9, al
    ret`;
  const { project } = open({ 'hd.vhd': new Uint8Array(1024).with(512, 0x44), 'a.asm': source });
  const session = sessionOf(project);
  finish(session);
  expect(session.machine.debugOutput).toBe('D');
});

test.each([
  [{ 'lab.rar': Uint8Array.of(0x52, 0, 1) }, 'lab.rar is not a zip'],
  [{ 'lab.docx': zip({ 'word/document.xml': '<w/>' }) }, 'lab.docx is a document'],
  [{ 'photo.png': Uint8Array.of(0x89, 0, 1) }, 'photo.png has nothing to run'],
  [{ 'empty.zip': zip({}) }, 'empty.zip has nothing to run'],
  [{ 'cut.zip': zip({ 'a.asm': 'nop' }).slice(0, -9) }, 'damaged or cut short'],
])('what cannot be opened is named: %#', (files, message) => {
  expect(() => open(files)).toThrow(message);
});

test('a zip past a limit is refused by what it states, and held to what it states', () => {
  const stating = (size: number) => {
    const bytes = zip({ 'big.inc': ' '.repeat(5000), 'a.asm': 'nop' });
    const view = new DataView(bytes.buffer);
    view.setUint32(view.getUint32(bytes.length - 6, true) + 24, size, true);
    return { 'a.zip': bytes };
  };
  expect(() => open(stating(64_000_001))).toThrow('64 MB');
  const { project, notes } = open(stating(10));
  expect(names(project)).toEqual(['a.asm']);
  expect(notes[0]).toContain('big.inc in a.zip was left out');
  const many = Object.fromEntries(Array.from({ length: 1001 }, (_, n) => [`${n}.asm`, '']));
  expect(() => open({ 'a.zip': zip(many) })).toThrow('1,000 files');
});

test('adding a file never loses the one that had its name', () => {
  const before = projectWith({ 'a.asm': 'mine' });
  const { project, notes } = addFiles(before, bytesIn({ 'A.ASM': 'theirs' }));
  expect(project.files.map((file) => [file.name, decodedSourceOf(file)!.text])).toEqual([
    ['a.asm', 'theirs'],
    ['a-2.asm', 'mine'],
  ]);
  expect(notes).toEqual(['The earlier a.asm is kept as a-2.asm.']);
});

test('only a missing include joins the open program unasked', () => {
  const project = projectWith({ 'a.asm': 'include C:\\TASM\\PM.INC\ninclude b.inc', 'b.inc': '' });
  expect(buildProject({ ...project, dialect: 'tasm' }).diagnostics[0].fix).toContain('Drop');
  expect(areMissingFrom(project, ['pm.inc'])).toBe(true);
  expect(areMissingFrom(project, ['b.inc'])).toBe(false);
  expect(areMissingFrom(project, ['pm.inc', 'other.asm'])).toBe(false);
});

test('Cyrillic shows rightly unasked, and an edited file goes back in its own encoding', () => {
  const { project } = open({ 'a.asm': GREETING });
  expect(finish(sessionOf(project)).screen).toBe('Привет');
  const edited = editText(project, 'a.asm', decodedSourceOf(project.files[0])!.text);
  expect(finish(sessionOf(edited)).screen).toBe('Привет');
  expect(workOutput(edited)).toEqual({ name: 'a.asm', bytes: GREETING });
});

test('the encoding can be chosen after an edit, unless that would lose a character', () => {
  const { project } = open({ 'a.asm': GREETING });
  const { text } = decodedSourceOf(project.files[0])!;
  const [file] = editText(project, 'a.asm', `; mine\n${text}`).files;
  expect(encodingChoices(file)).toContainEqual({ encoding: 'koi8-r', preview: "m db 'оПХБЕР$'" });
  const reread = replaceFile(project, readAs(file, 'koi8-r'));
  expect(decodedSourceOf(reread.files[0])!.text).toMatch(/^; mine\n.*оПХБЕР/s);

  const [wider] = editText(project, 'a.asm', `; 汉\n${text}`).files;
  expect(encodingChoices(wider)).toEqual([]);
  expect(new TextDecoder().decode(bytesToSave(wider))).toMatch(/汉.*Привет/s);
});

test('the zip of a program opens as the same files', () => {
  const { project } = open({ 'a.asm': GREETING, 'lib/данные.bin': Uint8Array.of(0, 1) });
  const { name, bytes } = workOutput(project);
  expect(open({ [name]: bytes }).project.files).toEqual(project.files);
});
