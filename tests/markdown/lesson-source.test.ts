import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { compile } from 'svelte/compiler';
import { afterAll, describe, expect, test } from 'vitest';
import { readGlossary } from '../../src/markdown/course';
import { readLesson } from '../../src/markdown/lesson-source';
import { pageModule } from '../../src/markdown/modules';

const scratch = mkdtempSync(join(tmpdir(), 'ringside-lessons-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const LESSON = 'course/01-first/01-sums';
const HEAD = '---\ntitle: Sums\nsummary: Adding up.\n---\n';
const MACHINE = '<Machine program="sum.asm" />\n';
const PROGRAM = `%include "three.inc"
DATA    equ 0x10
        org 0x100
first:  mov ax, THREE
second:
        add ax, 4
done:   int 0x20
never:  nop
`;

function write(page: string, more: Record<string, string> = {}) {
  const root = mkdtempSync(join(scratch, 'content-'));
  const files = {
    'include/three.inc': 'THREE equ 3\n',
    'course/01-first/chapter.yaml': 'title: First\nsummary: The first.\n',
    'course/01-first/glossary.yaml': 'Page table: Maps pages.\n',
    [`${LESSON}/sum.asm`]: PROGRAM,
    [`${LESSON}/index.md`]: page,
    ...more,
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return [join(root, LESSON, 'index.md'), root] as const;
}

const read = (page: string, more?: Record<string, string>) => readLesson(...write(page, more));

describe('a good lesson', () => {
  test('gives its machines, with the shared includes assembled in', async () => {
    const { machines } = await read(
      `${HEAD}<Machine\n  program="sum.asm"\n  start="second" panels="gdt" broken />`,
    );
    expect(machines).toMatchObject([
      { id: 'sum', options: { start: 'second' }, panels: ['gdt', 'source'], broken: true },
    ]);
    expect([...machines[0].program.bytes.slice(0, 3)]).toEqual([0xb8, 3, 0]);
  });

  test.each([
    ['gate at done', 2],
    ['fetch at first', 0],
    ['fetch before done', 1],
  ])('the opening "%s" is step %i', async (opening, step) => {
    const { machines } = await read(
      `${HEAD}<Machine program="sum.asm" opening="${opening}" caption="A sum." />`,
    );
    expect(machines[0].opening).toMatchObject({ step, caption: 'A sum.' });
  });

  test('a quiz and a value ask the nearest machine above them', async () => {
    const quiz = '```quiz value\nask: AX?\nat: done\nanswer: ax\n```\n';
    const { quizzes, markup } = await read(
      `${HEAD}${quiz}${MACHINE}<Machine program="other.asm" />\n${quiz}<Value of="ax" at="done" digits="4" />`,
      { [`${LESSON}/other.asm`]: PROGRAM.replace('add ax, 4', 'add ax, 9') },
    );
    expect(quizzes.map(({ machine, quiz }) => [machine.id, quiz.answer])).toEqual([
      ['sum', '0x7'],
      ['other', '0xc'],
    ]);
    expect(markup).toContain('<code>{"000C"}</code>');
  });

  test('braces, comparisons, dollars and backslashes stay text', async () => {
    const prose =
      'Rings {0, 1} and a < b and $-$$ and `<Note>{x}`.\n\n{#if x}\n\n```nasm\ndb "\\n{1}</script>"\n```';
    const { markup } = await read(HEAD + prose);
    expect(markup).toContain('Rings &#123;0, 1&#125; and a &lt; b and $-$$');
    expect(compile(markup, { generate: 'server' }).js.code).toContain('{#if x}');
  });

  test('Markdown works inside a note, with or without blank lines', async () => {
    const { markup, imports } = await read(
      `${HEAD}<Note title="Old">\nThe *286* had <kbd>no</kbd> CR0.\n</Note>`,
    );
    expect(markup).toMatch(
      /<Note [^>]*>\s*<p>The <em>286<\/em> had <kbd>no<\/kbd> CR0.<\/p>\s*<\/Note>/,
    );
    expect(imports).toEqual(["import Note from '$lib/ui/lesson/Note.svelte';"]);
  });

  test('links are resolved, and those to pages work under any path', async () => {
    const links = '[a](gdt:DATA) [b](memory:first) [page table](term:) [c](/course/first/sums/)';
    const { markup } = await read(HEAD + MACHINE + links);
    expect(markup).toContain('"key":"gdt:2"');
    expect(markup).toContain(`"key":"memory:${0x8100}"`);
    expect(markup).toContain('"definition":"Maps pages."');
    expect(markup).toContain('href={sitePath("/course/first/sums/")}');
  });

  test('a file saved with a BOM and CRLF reads the same', async () => {
    const page = `${HEAD}${MACHINE}\nSee [](line:second).\n\n\`\`\`tasm\nmain proc\n\`\`\`\n`;
    const saved = await read(`\uFEFF${page.replaceAll('\n', '\r\n')}`);
    expect(saved.markup).toBe((await read(page)).markup);
  });

  test("the home page's module is valid Svelte", async () => {
    const { code, dependencies } = await pageModule('content/home/index.md');
    expect(compile(code, {}).warnings).toEqual([]);
    expect(dependencies.some((file) => file.endsWith('flat.inc'))).toBe(true);
  });
});

describe('a mistake is reported with its file and line', () => {
  test.each([
    ['no frontmatter', 'Text', /index.md:1: "title" is missing/],
    ['an open frontmatter', '---\ntitle: A\n', /index.md:1: .*closing/],
    ['bad YAML', '---\ntitle: A\nsummary: a: b\n---\n', /index.md:3: .*quotes/],
    ['a misspelt field', '---\ntitle: A\nsumary: B\n---\n', /index.md:3: "sumary" is not a known/],
    [
      'a title that is no text',
      '---\nsummary: B\ntitle: [1]\n---\n',
      /index.md:3: "title" must be text/,
    ],
    [
      'text that YAML would drop',
      '---\ntitle: A\nsummary: Why #GP?\n---\n',
      /index.md:3: .*comment/,
    ],
  ])('%s', async (_, page, message) => {
    await expect(read(page)).rejects.toThrow(message);
  });

  // Each stands on line 10, after a block that shifts the lines that mdsvex sees.
  test.each([
    ['<Machine program="gone.asm" />', 'no file "gone.asm"'],
    ['<Machine program="sum.asm" />', 'Two machines'],
    ['<Machine />', 'needs the property "program"'],
    ['<Machine id="b" program="sum.asm" start="frist" />', 'Did you mean first?'],
    ['<Machine id="b" program="sum.asm" start="never" />', 'must reach never, but it exits'],
    ['<Machine id="b" program="sum.asm" panels="gtd" />', '"gtd" is not a panel'],
    ['<Machine id="b" program="sum.asm" figures="rings" />', '"rings" is not a figure'],
    ['<Machine id="b" program="sum.asm" begin="first" />', 'no property "begin"'],
    ['<Machine id="b" program="sum.asm" untaught="rings" />', '"rings" is not a topic'],
    ['<Machine id="b" program="sum.asm" opening="gate" />', '"gate" is no opening'],
    ['<Machine id="b" program="sum.asm" opening="gate at first" />', 'has no figure "gate"'],
    ['<Machine id="b" program="sum.asm" opening="gate at never" />', 'must reach never'],
    ['<Machine id="b" program="sum.asm" caption="A sum." />', 'needs an "opening"'],
    ['<Machine program={x} />', 'cannot be read'],
    ['<script>alert(1)</script>', '"script" is not a component'],
    ['<Note>', 'never closed'],
    ['</Recap>', 'does not close'],
    ['<Value of="eaxx" />', 'In "eaxx"'],
    ['<BitFields format="selector" value="12345" />', 'fit in 16 bits'],
    ['<Listing lines="done..first" />', 'must follow the first'],
    ['See [](line:thrid).', 'no label "thrid"'],
    ['See [](run:first#2).', 'must reach first#2'],
    ['See [](run:fault).', 'faults 0 times'],
    ['See [it](reg:xs).', '"xs" is not a register'],
    ['See [](reg:ds).', 'needs text'],
    ['See [it](idt:256).', 'last row is 255'],
    ['See [it](term:page-tabel).', 'Did you mean page-table?'],
    ['See [it](lines:first).', '"lines" is not a kind of link'],
    ['See [it](/course/first/gone/).', 'no lesson at'],
    ['# Again', 'only top heading'],
    ['```asm\nnop\n```', '"asm" is not a kind of block'],
    ['```nasm', 'no closing'],
  ])('%s', async (text, message) => {
    const error = await read(`${HEAD}${MACHINE}<Note>\nA.\n</Note>\n\n${text}\n`).catch(
      (thrown) => thrown,
    );
    expect(error.message).toContain('index.md:10: ');
    expect(error.message).toContain(message);
  });

  test("a quiz's bad expression", async () => {
    const quiz = '```quiz value\nask: AX?\nat: done\nanswer: ax +\n```\n';
    await expect(read(HEAD + MACHINE + quiz)).rejects.toThrow(/index.md:9: answer: ax \+/);
  });

  test('a bad program, and a bad include', async () => {
    const program = { [`${LESSON}/sum.asm`]: PROGRAM.replace('add ax, 4', 'mov cs, [ax]') };
    await expect(read(HEAD + MACHINE, program)).rejects.toThrow(/01-sums.sum.asm:6: /);
    const include = { 'include/three.inc': 'THREE equ 3\nmov ax, bl\n' };
    await expect(read(HEAD + MACHINE, include)).rejects.toThrow(/include.three.inc:2: /);
  });

  test('a bad glossary', async () => {
    const glossary = { 'course/01-first/glossary.yaml': 'A: One.\nB:\n' };
    await expect(read(HEAD, glossary)).rejects.toThrow(/glossary.yaml:2: "B" must be text/);
  });
});

test('the glossary defines no term twice', () => {
  const ids = readGlossary().map(({ id }) => id);
  expect(ids).toContain('call-gate');
  expect(ids.filter((id, index) => ids.indexOf(id) !== index)).toEqual([]);
});
