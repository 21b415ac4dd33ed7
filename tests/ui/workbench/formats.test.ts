import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { RunPoint } from '../../../src/lib/debugger/inputs';
import type { Session } from '../../../src/lib/debugger/session';
import { packFragment, unpackFragment } from '../../../src/lib/exercise/exchange/fragment';
import { InputError } from '../../../src/lib/exercise/exchange/input-error';
import { runToMoment } from '../../../src/lib/ui/debugger/jobs';
import { editText, renameFile } from '../../../src/lib/ui/workbench/project/changes';
import { projectOfRecord, readProjectRecord } from '../../../src/lib/ui/workbench/project/format';
import {
  readProgramLink,
  keepUsedFiles,
  writeProgramLink,
} from '../../../src/lib/ui/workbench/project/link';
import { projectOf } from '../../../src/lib/ui/workbench/project/machine-options';
import { projectWith, sessionOf, utf8 } from './projects';

const fixture = (name: string) => readFileSync(`tests/ui/workbench/fixtures/${name}`, 'utf8');
const LINK = fixture('link-1.txt').trim();
const SAVED = JSON.parse(fixture('saved-1.json'));
const linkData = () => JSON.parse(unpackFragment(LINK.slice('#program='.length), 1e6));
const linkOf = (data: unknown) => `#program=${packFragment(JSON.stringify(data))}`;

function replay(session: Session, moment: RunPoint) {
  let reason;
  const job = runToMoment(session, moment, (why) => (reason = why));
  while (!job.next(7).done);
  return reason;
}

describe('version 1', () => {
  test('a link opens whole, at its step, with its inputs', () => {
    const { project, moment } = readProgramLink(LINK)!;
    expect(project).toEqual({
      ...SAVED.record.project,
      files: SAVED.record.project.files.with(2, {
        name: 'disk.img',
        content: Uint8Array.of(0, 251, 255, 7),
      }),
    });
    const session = sessionOf(project);
    expect(replay(session, moment!)).toBe('goal');
    expect(session.position).toBe(500);
    expect(session.machine.debugOutput).toBe('k!');
    expect(session.machine.memory.read(0x5000, 2)).toBe(0x0201);
    expect([...session.program.bytes.slice(-2)]).toEqual([0x84, 0xa0]);
  });

  test('a saved program opens whole', () => {
    const blobs = SAVED.blobs.map((bytes: number[]) => Uint8Array.from(bytes));
    expect(projectOfRecord(readProjectRecord(SAVED.record), blobs)).toEqual(
      readProgramLink(LINK)!.project,
    );
  });
});

test('conditions, watches and data breakpoints go through a link, and follow their file', () => {
  const project = projectWith(
    { 'a.asm': 'nop' },
    {
      breakpoints: [{ file: 'a.asm', line: 1, condition: 'cx ==' }],
      watches: [
        { kind: 'value', expression: 'cpl', stops: true },
        { kind: 'data', name: 'gdt[1]', label: 'gdt', offset: 8, length: 8, access: 'any' },
      ],
    },
  );
  const moved = editText(renameFile(project, 'a.asm', 'b.asm'), 'b.asm', 'cli\nnop');
  expect(readProgramLink(writeProgramLink({ project: moved }))!.project).toMatchObject({
    breakpoints: [{ file: 'b.asm', line: 2, condition: 'cx ==' }],
    watches: project.watches,
  });
});

test('a newer link or saved program is refused by its version, whatever its shape', () => {
  const newer = /has format version 2, and this Ringside reads version 1/;
  expect(() => readProgramLink(linkOf({ format: 'ringside-program', version: 2 }))).toThrow(newer);
  expect(() => readProjectRecord({ format: 'ringside-saved-program', version: 2 })).toThrow(newer);
});

test('a run with keys and an edit comes back from its link in the same state', () => {
  const source = 'org 0x100\nagain: mov ah, 1\nint 0x21\nadd bl, al\njmp again';
  const session = sessionOf(projectWith({ 'a.asm': source }));
  for (const key of 'hi') {
    session.run(100_000);
    session.pressKey(key);
  }
  session.run(100_000);
  session.edit({ kind: 'register', register: 'esi', value: -2 });
  const link = writeProgramLink({
    project: projectOf(session.program, {}),
    moment: session.moment,
  });
  const { project, moment } = readProgramLink(`${link}).`)!;
  const copy = sessionOf(project);
  replay(copy, moment!);
  expect(copy.machine.screen()[0].trim()).toBe('hi');
  expect(copy.machine.cpu.ebx).toBe(0x68 + 0x69);
  expect(copy.machine.cpu.snapshot()).toEqual(session.machine.cpu.snapshot());
});

test('a step beyond the end stops at the end', () => {
  const session = sessionOf(projectWith({ 'a.asm': 'cli\nhlt' }));
  expect(replay(session, { step: 1e15, inputs: [] })).toBe('end');
  expect(session.end).toBe('halt');
});

test('a link keeps the line ends that INCBIN takes in, and leaves out unread files', () => {
  const all = projectWith({ 'a.asm': 'incbin "t.txt"', 't.txt': utf8('a\r\n'), 'my.txt': 'me' });
  const { project } = readProgramLink(
    writeProgramLink({ project: keepUsedFiles(all, ['t.txt']) }),
  )!;
  expect(project.files.map(({ name }) => name)).toEqual(['a.asm', 't.txt']);
  expect([...sessionOf(project).program.bytes]).toEqual([0x61, 13, 10]);
});

test('limits are named', () => {
  const huge = projectWith({ 'a.img': new Uint8Array(16_000_001) });
  expect(() => writeProgramLink({ project: huge })).toThrow('16 MB at most');
  const inputs = Array(10_001).fill({ step: 0, kind: 'key', codes: [1] });
  const project = projectWith({ 'a.asm': 'nop' });
  expect(() => writeProgramLink({ project, moment: { step: 0, inputs } })).toThrow('10,000 keys');
  expect(() => readProgramLink(linkOf(' '.repeat(16_000_001)))).toThrow('more than 16 MB');
  expect(() => readProgramLink(`#program=${'A'.repeat(1_000_000)}`)).toThrow(
    '1,000,000 characters',
  );
});

test('a link that is cut short says so, and another fragment is not a link', () => {
  expect(() => readProgramLink(LINK.slice(0, -20))).toThrow('damaged or cut short');
  expect(readProgramLink('#main')).toBeUndefined();
});

test('a link with any field changed is read or refused, and never crashes the reader', () => {
  const paths = (value: unknown): string[][] =>
    Object.entries(typeof value === 'object' ? value! : {}).flatMap(([key, inner]) => [
      [key],
      ...paths(inner).map((path) => [key, ...path]),
    ]);
  const odd = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom(-1, 7, 'A', '__proto__'));
  const property = fc.property(fc.constantFrom(...paths(linkData())), odd, (path, value) => {
    const data = linkData();
    path.slice(0, -1).reduce((inner, key) => inner[key], data)[path.at(-1)!] = value;
    try {
      const { project } = readProgramLink(linkOf(data))!;
      expect(project.files.map(({ name }) => name)).toContain(project.main);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 386, numRuns: 300 });
});
