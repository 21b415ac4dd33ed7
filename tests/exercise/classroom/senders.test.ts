import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { forClass, type Assignment } from '../../../src/lib/exercise/classroom/assignment';
import { indexStudents } from '../../../src/lib/exercise/classroom/student-index';
import {
  gradescopeResults,
  readSubmitters,
} from '../../../src/lib/exercise/classroom/lms/gradescope';
import { isCounted } from '../../../src/lib/exercise/classroom/marking/rows';
import { ASSIGNMENT, handIn, inThisThread, mark, solutionFor } from './class';

const LATER = { savedAt: '2099-01-01T00:00:00Z' };
const emptyAs = (id: string, more = {}) => handIn(id, '', { ...LATER, work: {}, ...more });
const student = (id: string, name: string, number = 1) => ({ id, name, number, aliases: [] });
const withRoster = (...roster: Assignment['roster']) => ({ ...ASSIGNMENT, roster });
const moodle = (name: string, number: number, file = 'a.json') =>
  `${name}_${number}_assignsubmission_file/${file}`;
const said = async (...batch: Parameters<typeof mark>) =>
  (await mark(...batch)).sent.map(
    ({ id, status, score, flagged }) => `${id} ${status} ${score}${flagged ? ' !' : ''}`,
  );

describe('a name', () => {
  const roster = indexStudents([
    student('1', 'Тестовий Перший Пробович'),
    student('2', 'Ann Marie O’Neil'),
    student('3', '王小明'),
    student('4', 'Иванов Иван Петрович'),
    student('5', 'Иванов Иван Сергеевич'),
    student('6', 'Зразок Мар’яна'),
    student('7', 'Шевчук О. П.'),
  ]);

  test.each([
    ['ПЕРШИЙ тестовий', '1'],
    ['Перший Пробович Тестовий', '1'],
    ['Тестовий Перший Зразкович', ''],
    ['oneilann', '2'],
    ["O'Neil, Ann", '2'],
    ['Ann', ''],
    ['小明 王', '3'],
    ['Иван Иванов', '4,5'],
    ['Иван Сергеевич Иванов', '5'],
    ['Иванов И. И.', ''],
    ['И.С. Иванов', '5'],
    ['Иванов И.', '4,5'],
    ['Олена Петрівна Шевчук', '7'],
    ['Олена Іванівна Шевчук', ''],
    ['Марʼяна Iванiвна Зразок', '6'],
  ])('such as %s fits the students "%s"', (name, ids) => {
    expect(
      roster
        .named(name)
        .map(({ id }) => id)
        .join(),
    ).toBe(ids);
  });
});

describe('the account that sent a file', () => {
  test('is known without its patronymic, and is flagged for the id of a classmate', async () => {
    const roster = withRoster(
      student('s1', 'Тестовий Перший Пробович'),
      student('s3', 'Зразок Третій Пробович'),
    );
    const files = {
      [moodle('Перший Тестовий', 71)]: handIn('s1'),
      [moodle('Третій Зразок', 73)]: emptyAs('S1'),
    };
    expect(await said(files, roster)).toEqual(['s1 marked 8', 's3 marked 0 !']);
  });

  test("keeps its own hand-in when it also sends a classmate's", async () => {
    const files = {
      [moodle('Bo Kim', 2)]: handIn('bkim'),
      [moodle('Bo Kim', 2, 'b.json')]: emptyAs('alee'),
    };
    expect(await said(files)).toEqual(['bkim marked 8', 'bkim duplicate 0 !']);
  });

  test('is asked about if it is plainly not the student whom the file names', async () => {
    expect(await said({ [moodle('Zed Roe', 9)]: handIn('alee') })).toEqual([
      'zed roe 9 (?) unmatched 8 !',
    ]);
    const file = { 'Lab_s9_attempt_2031-01-02-10-11-12_a.json': handIn('s1') };
    expect(await said(file, withRoster(student('s1', '')))).toEqual(['s9 (?) unmatched 8 !']);
  });

  test('is believed if the roster spells it in another script, until a second one claims the same', async () => {
    const petr = { [moodle('Petr Ivanov', 3)]: handIn('00417') };
    expect(await said(petr)).toEqual(['00417 marked 8']);
    expect(await said({ [moodle('Zed Roe', 9)]: handIn('00417') })).toEqual(['00417 marked 8 !']);
    expect(await said({ ...petr, [moodle('Zed Roe', 9)]: emptyAs('00417') })).toEqual([
      '00417 marked 8',
      'zed roe 9 (?) unmatched 0 !',
    ]);
    const both = { ...petr, [moodle('Pyotr Ivanov', 9)]: emptyAs('00417') };
    expect(await said(both)).toEqual([
      'petr ivanov 3 (?) unmatched 8 !',
      'pyotr ivanov 9 (?) unmatched 0 !',
    ]);
    const ownerOf = (path: string) => (path in petr ? '00417' : undefined);
    expect(await said(both, ASSIGNMENT, inThisThread, { ownerOf })).toEqual([
      '00417 marked 8',
      'pyotr ivanov 9 (?) unmatched 0 !',
    ]);
  });

  test('is told from a namesake by the id in its hand-in, and is otherwise asked about', async () => {
    const twins = withRoster(student('a1', 'Ann Lee'), student('a2', 'Ann Lee'));
    const files = {
      [moodle('Ann Lee', 1)]: handIn('a2'),
      [moodle('Ann Lee', 2, 'x.asm')]: solutionFor('a1'),
    };
    const { sent } = await mark(files, twins);
    expect(sent).toMatchObject([
      { id: 'a2', score: 8, flagged: false },
      { status: 'unmatched', flagged: true, candidates: ['a1', 'a2'] },
    ]);
  });

  test("is not mistaken for the student whose id is the platform's number for it", async () => {
    expect(await said({ 'kimbo_501_123456_a.asm': solutionFor('bkim') })).toEqual([
      'bkim marked 8',
    ]);
    const { sent } = await mark({ 'kimbo_417_123456_a.asm': solutionFor('bkim') });
    expect(sent).toMatchObject([{ status: 'unmatched', candidates: ['00417', 'bkim'] }]);
  });

  test('is flagged if it shares only a first name with the student, or is that of a group', async () => {
    expect(await said({ [moodle('Ann Roe', 9)]: handIn('alee') })).toEqual(['alee marked 8 !']);
    expect(await said({ 'teama_5_123456_a.json': handIn('alee') })).toEqual(['alee marked 8 !']);
    expect(await said({ [moodle('Annie Lee', 9)]: handIn('alee') })).toEqual(['alee marked 8']);
  });

  test('of a namesake who is not on the roster does not get the listed student a mark', async () => {
    const roster = withRoster(student('103', 'Иванов Иван Иванович'));
    const from = (name: string) => ({
      [moodle('Иван Иванов', 9)]: handIn('999', undefined, { name }),
    });
    expect(await said(from('Иванов Иван Сергеевич'), roster)).toEqual(['999 unmatched 8']);
    expect(await said(from('Иванов Иван'), roster)).toEqual(['103 marked 8 !']);
    expect((await mark({ 'Иванов Иван Сергеевич.asm': 'nop' }, roster)).sent).toMatchObject([
      { status: 'unmatched' },
    ]);
  });

  test('is one student with no roster, whether it sends a hand-in or a source', async () => {
    const files = {
      [moodle('Ann Lee', 1)]: handIn('alee'),
      [moodle('Ann Lee', 1, 'a.asm')]: 'nop',
    };
    expect(await said(files, withRoster())).toEqual(['alee marked 8', 'alee duplicate 0']);
  });

  test.each([
    ['ЛР3_24-0101_final.asm', '24-0101'],
    ['ivan.petrenko_lab3.asm', 'ivan.petrenko'],
    ['Семенов П.И. лаб3.asm', '24-0101'],
    ['2024010102李娜.asm', '2024010102'],
    ['王伟明实验三.asm', '2024010103'],
    [moodle('КІ-21-Пётр Семёнов', 1, 'a.asm'), '24-0101'],
    [moodle('王伟明2024010103', 1, 'a.asm'), '2024010103'],
  ])('or else the file is found among the other words of %s', async (path, id) => {
    const roster = withRoster(
      student('24-0101', 'Семёнов Пётр Ильич'),
      student('ivan.petrenko', ''),
      student('2024010101', '王伟'),
      student('2024010102', '李娜'),
      student('2024010103', '王伟明'),
    );
    expect(await said({ [path]: solutionFor(id) }, roster)).toEqual([`${id} marked 8`]);
  });

  test("has no row for Blackboard's receipt", async () => {
    const attempt = 'Lab 1_alee_attempt_2031-01-02-10-11-12';
    const files = {
      [`${attempt}.txt`]: 'Name: Ann Lee (alee)',
      [`${attempt}_a.json`]: handIn('alee'),
    };
    expect(await said(files)).toEqual(['alee marked 8']);
  });

  test.each([
    'lab_1_2026_alee.asm',
    'lab_1_123456_alee.asm',
    'final_2_20261219_alee.asm',
    'Lee Ann lab 3.asm',
  ])('is not read into a name such as %s', async (path) =>
    expect(await said({ [path]: solutionFor('alee') })).toEqual(['alee marked 8']),
  );

  test('is the only one whose mark its files can change', async () => {
    const people = [
      { id: 's1', name: 'Тестовий Перший Пробович', shown: 'Перший Тестовий' },
      { id: 's2', name: 'Lee, Ann', shown: 'Ann Lee' },
      { id: 's3', name: 'Kim, Bo', shown: 'Bo Kim' },
      { id: 's9', name: '', shown: 'Zed Roe' },
    ];
    const paths: ((at: number, file: string) => string)[] = [
      (at, file) => moodle(people[at].shown, 70 + at, file),
      (at, file) => `${people[at].shown.replace(' ', '').toLowerCase()}_${70 + at}_123456_${file}`,
      (at, file) => `Lab_${people[at].id}_attempt_2031-01-02-10-11-12_${file}`,
    ];
    const assignment = withRoster(...people.slice(0, 3).map(({ id, name }) => student(id, name)));
    const disguise = fc.record({
      as: fc.nat(1),
      // The file's own name may imitate any platform.
      imitates: fc.option(fc.constantFrom(...paths), { freq: 2 }),
      kind: fc.constantFrom('empty', 'copy', 'source', 'damaged'),
    });
    const property = fc.asyncProperty(
      fc.constantFrom(...paths),
      fc.constantFrom(2, 3),
      fc.array(disguise, { minLength: 1, maxLength: 3 }),
      async (pathOf, sender, disguises) => {
        const forged = disguises.map(({ as, imitates, kind }, index) => {
          const { id, name } = people[as];
          const file = `${id}_${index}.${kind === 'source' ? 'asm' : 'json'}`;
          const contents = {
            empty: emptyAs(id, { name }),
            copy: handIn(id, undefined, LATER),
            source: solutionFor(id),
            damaged: '{',
          };
          return [pathOf(sender, imitates?.(as, file) ?? file), contents[kind]];
        });
        const honest = pathOf(0, 'mine.json');
        const { rows } = await mark(
          { ...Object.fromEntries(forged), [honest]: handIn('s1') },
          assignment,
        );
        const own = (id: string) => rows.filter((row) => row.id === id);
        expect(own('s1')).toMatchObject([{ status: 'marked', score: 8, files: [honest] }]);
        expect(own('s2').filter(isCounted)).toEqual([]);
        expect(rows.flatMap(({ files }) => files)).toHaveLength(forged.length + 1);
      },
    );
    await fc.assert(property, { seed: 11, numRuns: 200 });
  });
});

describe('a file with no account', () => {
  test.each([
    ['b.json', emptyAs('alee', { name: 'Bo Kim' })],
    ['bkim.json', emptyAs('alee')],
    ['bkim/hand-in.json', emptyAs('alee')],
  ])(
    "such as %s, with one student's id and another's name, displaces nothing",
    async (path, text) => {
      const mine = path.includes('/') ? 'alee/hand-in.json' : 'a.json';
      expect(await said({ [mine]: handIn('alee'), [path]: text })).toEqual([
        'alee marked 8',
        'alee duplicate 0 !',
      ]);
    },
  );

  test("does not displace what the student's account sent", async () => {
    const files = { [moodle('Ann Lee', 1)]: handIn('alee'), 'mail.json': emptyAs('alee') };
    expect(await said(files)).toEqual(['alee marked 8', 'alee duplicate 0']);
  });

  test('that is better than the later one which counts is flagged', async () => {
    const files = { 'a.json': handIn('alee'), 'b.json': emptyAs('alee') };
    expect(await said(files)).toEqual(['alee marked 0', 'alee duplicate 8 !']);
  });

  test('and no name is marked with the personal numbers that it has, and is asked about', async () => {
    const { sent } = await mark({ 'scale.asm': solutionFor('bkim') });
    expect(sent).toMatchObject([{ status: 'unmatched', score: 8, candidates: ['bkim'] }]);
  });

  test('that names two students is asked about', async () => {
    const { sent } = await mark({ 'alee-bkim.asm': solutionFor('bkim') });
    expect(sent).toMatchObject([
      { status: 'unmatched', flagged: true, candidates: ['bkim', 'alee'] },
    ]);
  });
});

describe("Gradescope's submitter", () => {
  async function results(users: object[], files: Record<string, string>, assignment = ASSIGNMENT) {
    const submitters = readSubmitters(JSON.stringify({ id: 5, users }));
    const { resolved, rows } = await mark(files, assignment, inThisThread, { submitters });
    return gradescopeResults(resolved, rows) as { score: number; output: string };
  }
  const source = (id: string) => ({ 'submission/scale.asm': solutionFor(id) });
  const copy = { 'submission/a.json': handIn('alee') };

  test.each([
    [{ id: 1, sid: 'bkim', email: 'x@example.edu', name: 'B. K.' }],
    [{ id: 1, sid: null, email: 'BKim@example.edu', name: 'B. K.' }],
    [{ id: 417, email: 'x@example.edu', name: 'Kim Bo' }],
  ])('%j is marked with their own numbers', async (user) => {
    expect(await results([user], source('bkim'))).toMatchObject({
      score: 8,
      output: 'This was marked as the work of Bo Kim (bkim).',
    });
    expect((await results([user], source('alee'))).score).toBe(2);
    expect(await results([user], copy)).toMatchObject({
      score: 2,
      output: expect.stringContaining('id of another student'),
    });
  });

  test("is known with no roster, and by the class's copy", async () => {
    const user = { id: 1, sid: 20310042, email: 'bkim@example.edu' };
    for (const assignment of [withRoster(), forClass(ASSIGNMENT)]) {
      expect((await results([user], source('bkim'), assignment)).score).toBe(8);
    }
    expect(await results([user], copy, forClass(ASSIGNMENT))).toMatchObject({
      score: 0,
      output: expect.stringContaining('id of another student'),
    });
  });

  test("who is not on the roster gets nothing for a listed student's file, and is told why", async () => {
    const found = await results([{ id: 1, email: 'z@example.edu', name: 'Зед' }], copy);
    expect(found).toMatchObject({
      score: 0,
      output: expect.stringContaining('ask your instructor'),
    });
  });

  test("with a listed student's name and another student id is not that student", async () => {
    const found = await results(
      [{ id: 1, sid: '999', name: 'Wei Li' }],
      { 'a.json': handIn('103') },
      withRoster(student('103', 'Wei Li')),
    );
    expect(found.score).toBe(0);
  });

  test('may be any member of a group', async () => {
    const group = [
      { id: 1, sid: 'bkim' },
      { id: 2, email: 'ann@example.edu' },
    ];
    expect((await results(group, copy)).score).toBe(8);
  });
});
