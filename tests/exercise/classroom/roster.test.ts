import fc from 'fast-check';
import { strToU8 } from 'fflate';
import { describe, expect, test } from 'vitest';
import { newAssignment } from '../../../src/lib/exercise/classroom/assignment';
import { enrol } from '../../../src/lib/exercise/classroom/numbering';
import { sheetOf } from '../../../src/lib/exercise/classroom/tables/columns';
import { roleOf } from '../../../src/lib/exercise/classroom/tables/headers';
import {
  idCandidates,
  readRoster,
  rosterColumns,
} from '../../../src/lib/exercise/classroom/tables/roster';
import { openSheets, type TableSettings } from '../../../src/lib/exercise/classroom/tables/sheets';
import { readTables } from '../../../src/lib/exercise/classroom/tables/table';
import { cp1251, rowsXml, stylesXml, utf16, workbook } from './table-files';

function roster(content: string | Uint8Array, settings: TableSettings = {}) {
  const { students, problems } = readRoster(
    openSheets(readTables(content, settings.encoding), settings),
  );
  return { students: enrol(newAssignment('new'), students).roster, problems };
}

const brief = (content: string | Uint8Array, settings?: TableSettings) =>
  roster(content, settings).students.map(({ number, id, name }) =>
    `${number} ${id} ${name}`.trim(),
  );

describe('a roster', () => {
  const PLAIN = 'Name,ID number\n"Петров, Иван",0042\nAnn Lee,20310042\n';
  const SEMICOLONS = 'Name;ID number\r\nПетров, Иван;0042\r\nAnn Lee;20310042\r\n';
  const XLSX = workbook(
    {
      Group:
        '<row r="2"><c r="B2" t="s"><v>0</v></c><c r="D2" t="inlineStr"><is><t>ID number</t></is></c></row>' +
        '<row r="3"><c r="B3" t="s"><v>1</v></c><c r="D3" t="str"><f>A1</f><v>0042</v></c></row>' +
        '<row r="5"><c r="B5" t="s"><v>2</v></c><c r="D5"><v>2.0310042E7</v></c></row>',
    },
    ['<t>Name</t>', '<r><t>Петров,</t></r><r><t> Иван</t></r>', '<t>Ann&#32;Lee</t>'],
  );

  test.each<[string, string | Uint8Array]>([
    ['plain', strToU8(PLAIN)],
    ['with a BOM', strToU8(`\ufeff${PLAIN}`)],
    ['in UTF-16', utf16(PLAIN)],
    ['in CP1251', cp1251(PLAIN)],
    ['with semicolons', SEMICOLONS],
    ['with a declared delimiter', `sep=;\r\n${SEMICOLONS}`],
    ['pasted from a spreadsheet', SEMICOLONS.replaceAll(';', '\t')],
    ['with a title row', `Group 7, autumn\n\n${SEMICOLONS}`],
    ['with empty rows', PLAIN.replaceAll('\n', '\n,\n\n')],
    ['with headers in another case', PLAIN.replace('Name,ID number', ' NAME , id_Number')],
    ['with CR alone', PLAIN.replaceAll('\n', '\r')],
    ['as a workbook', XLSX],
  ])('reads the same %s', (_, content) => {
    expect(roster(content)).toEqual({
      students: [
        { id: '0042', name: 'Петров, Иван', number: 1, aliases: [] },
        { id: '20310042', name: 'Ann Lee', number: 2, aliases: [] },
      ],
      problems: [],
    });
  });

  test('may be a bare list, or names with their numbers', () => {
    expect(roster('ann\nbo').students.map(({ id }) => id)).toEqual(['ann', 'bo']);
    expect(roster('№;ФИО\n7;Иванов Иван').students).toMatchObject([
      { id: 'Иванов Иван', number: 7 },
    ]);
  });

  test.each([
    ['Student,ID,SIS Login ID,Section\n"Lee, Ann",501,alee,A', ['ID', 'SIS Login ID']],
    ['Ann Lee,alee\nBo Kim,bkim', ['Column 1', 'Column 2']],
  ])('leaves the id open when it is in doubt', (text, titles) => {
    const sheet = sheetOf(readTables(text)[0]);
    expect(rosterColumns(sheet).id).toBeUndefined();
    expect(idCandidates(sheet).map(({ title }) => title)).toEqual(titles);
  });

  test('keeps the joiners of a name, and reports a letter that is damaged', () => {
    const { students, problems } = roster('id,name\na,علی\u200cرضا\nb,Jos\ufffd');
    expect(students[0].name).toBe('علی\u200cرضا');
    expect(problems).toEqual([
      expect.stringContaining('Row 3 has a letter that could not be read'),
    ]);
    expect(() => roster('id,name\n')).toThrow('a header and no students');
  });

  test('that is a printed form has no student in its subheadings, totals and signatures', () => {
    const form =
      '№;Студент;;Залікова книжка\n;Прізвище;Імʼя;\n1;2;3;4\n;;;Група А\n1;Коваль;Ігор;240101\n2;Коваль;Олег;240102\n;;;240103\n;Разом;;3\n;Декан;;О. Бойко';
    expect(brief(form)).toEqual(['1 240101 Ігор Коваль', '2 240102 Олег Коваль', '3 240103']);
    expect(roster(form).problems.filter((problem) => problem.includes('left out'))).toHaveLength(3);
  });

  test('is refused with the cause if it has two lists side by side, or only rounded ids', () => {
    expect(() => roster('ID,Name,ID,Name\na,Ann,b,Bo', { columns: { id: ['1'] } })).toThrow(
      'side by side',
    );
    expect(() => roster('ID\n2.03E+11')).toThrow('rounded its id');
  });

  test('names each row that it leaves out', () => {
    expect(roster('id,name\na,Ann\n,Bo\nA,Al\n2.03E+11,Cy').problems).toEqual([
      'Row 3 (Bo) was left out: it has nothing under "id".',
      'Row 4 (Al) was left out: row 2 has the id A too.',
      'Row 5 (Cy) was left out: a spreadsheet has rounded its id to 2.03E+11.',
    ]);
  });

  test.each<[string | Uint8Array, string]>([
    ['id,name\na,"Ann\nb,Bo', 'Line 2 opens a quotation mark'],
    ['\n,,\n', 'empty'],
    ['<html><table><tr><td>ann</td></tr></table>', 'a web page'],
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), 'old or locked Excel file'],
    [workbook({ Cut: '<row><c>' }), 'damaged'],
    [workbook({ Long: '<row r="999999999"><c><v>1</v></c></row>' }), 'too many rows'],
  ])('that cannot be read is refused with the cause', (content, cause) => {
    expect(() => readTables(content)).toThrow(cause);
  });
});

describe('headers', () => {
  const KNOWN = {
    id: [
      'Student ID',
      'Номер залікової книжки',
      '№ залікової',
      'Зал. книжка',
      '№ зачётной книжки',
      'Номер студ. билета',
      'Логін',
      '学号',
      '學號',
      '学号 (Student ID)',
      '学号 ID',
    ],
    name: [
      'ПІБ',
      'П.I.Б.',
      'ПІП студента',
      'Прізвище, імʼя, по батькові',
      "Прізвище та ім'я",
      'Ф.И.О.',
      'Фамилия И.О.',
      '姓名',
      '学生姓名',
      'ФИО / Name',
    ],
    first: ['Ім’я', 'Имя', '名'],
    last: ['Прізвище', 'Фамилия', '姓'],
    middle: ['По батькові', 'Отчество'],
    email: ['Електронна пошта', 'Ел. пошта', 'Адрес электронной почты', '邮箱', '電子郵件信箱'],
    number: ['№ з/п', '№ п/п', 'N п/п', '序号', '序號'],
    variant: [
      'Варіант',
      '№ варіанту',
      'Номер варианта',
      'Variant',
      '题号',
      '№ вар.',
      'Вариант задания',
    ],
    maximum: ['Maximum Grade', 'Максимальная оценка', 'Максимальна оцінка', '最高分'],
  };

  test.each(Object.entries(KNOWN))('of the role %s are known', (role, titles) => {
    expect(titles.filter((title) => roleOf(title) !== role)).toEqual([]);
  });

  test('of other columns have no role', () => {
    const others = ['Група', 'Кафедра', '班级', 'Name (12345)', 'Завдання: Варіант (Бали)', ''];
    expect(others.filter(roleOf)).toEqual([]);
  });

  test('in a language that we lack do not become a student', () => {
    const polish = 'Lista\nNazwisko;Indeks\nKowalski;30112\nNowak;30113';
    expect(() => roster(polish)).toThrow('not clear which column');
    expect(brief(polish, { columns: { id: ['indeks'], name: ['1'] } })).toEqual([
      '1 30112 Kowalski',
      '2 30113 Nowak',
    ]);
    expect(brief('Indeks\n30112\n30113')).toEqual(['1 30112', '2 30113']);
  });

  test('that say "number" above long numbers mean the id', () => {
    expect(brief('Номер;ФИО\n20310042;Петров Иван')).toEqual(['1 20310042 Петров Иван']);
  });

  test('can be set, or said to be absent', () => {
    const text = 'ID,Name\nold,Last year\nLogin,Who\nann,Ann';
    expect(brief(text, { headerRow: 3, columns: { name: ['who'] } })).toEqual(['1 ann Ann']);
    expect(brief('student\nann', { headerRow: 0 })).toEqual(['1 student', '2 ann']);
    expect(() => roster(text, { headerRow: 9 })).toThrow('Row 9 is empty');
  });

  test('give the numbers from the variant, wherever the running number stands', () => {
    const text = 'Варіант;ID;№\nвар. 5;ann;1\n6;bo;2';
    expect(brief(text)).toEqual(['5 ann', '6 bo']);
    expect(brief(text, { columns: { variant: ['3'] } })).toEqual(['1 ann', '2 bo']);
  });

  test('in any order, language and kind of file give the same students', () => {
    const students = [
      { id: 'k041', name: 'Петров Иван', variant: '7', number: '1', email: 'p@example.edu' },
      { id: 'k042', name: 'Ann Lee', variant: '3', number: '2', email: 'l@example.edu' },
    ];
    const roles = ['id', 'name', 'variant', 'number', 'email'] as const;
    const table = fc.record({
      order: fc.shuffledSubarray([...roles], { minLength: roles.length }),
      titles: fc.record(
        Object.fromEntries(roles.map((role) => [role, fc.constantFrom(...KNOWN[role])])),
      ),
      above: fc.subarray(['Group 7', '', 'Autumn 2031']),
      form: fc.constantFrom(',', ';', '\t', 'xlsx'),
    });
    const property = fc.property(table, ({ order, titles, above, form }) => {
      const rows = [titles, ...students].map((each) => order.map((role) => each[role]));
      const all = [...above.map((title) => [title]), ...rows];
      const text = all.map((cells) => cells.map((cell) => `"${cell}"`).join(form)).join('\r\n');
      expect(roster(form === 'xlsx' ? workbook({ A: rowsXml(all) }) : strToU8(text))).toEqual({
        students: students.map(({ id, name, variant, email }) => ({
          id,
          name,
          number: Number(variant),
          aliases: [email],
        })),
        problems: [],
      });
    });
    fc.assert(property, { seed: 11, numRuns: 300 });
  });
});

describe('a workbook', () => {
  const group = (...ids: string[]) =>
    rowsXml([['No.', 'ID'], ...ids.map((id, at) => [`${at + 1}`, id])]);

  test('is read from the sheet that lists students, and not from its cover', () => {
    const file = workbook({ 'Read me': rowsXml([['Exported in May']]), List: group('ann') });
    expect(brief(file)).toEqual(['1 ann']);
  });

  test('with two groups is not read until the sheets are chosen', () => {
    const file = workbook({ A: group('ann', 'bo'), B: group('cy', 'ann') });
    expect(openSheets(readTables(file), {})).toEqual([]);
    expect(brief(file, { sheets: ['b'] })).toEqual(['1 cy', '2 ann']);
    expect(brief(file, { sheets: ['1', '2'] })).toEqual(['1 ann', '2 bo', '1 cy']);
    expect(roster(file, { sheets: ['A', 'B'] }).problems).toEqual([
      'Row 3 of "B" was left out: row 2 of "A" has the id ann too.',
    ]);
    expect(() => roster(file, { sheets: ['C'] })).toThrow(
      'There is no sheet "C". There are "A", "B".',
    );
  });

  test.each<[string | number, number, string]>([
    ['000000', 41, '000041'],
    ['"KI-"000', 7, 'KI-007'],
    ['00\\-000', 21041, '21-041'],
    [1, 40.6, '41'],
    [11, 203100420001, '203100420001'],
    [49, 41, '41'],
    // A spreadsheet takes an id such as 03.05 for a date.
    ['dd\\.mm', 45049, '03.05'],
    ['[broken', 41, '41'],
  ])('shows a number in the format %s as the sheet does', (format, value, shown) => {
    const rows = rowsXml([['ID'], [`<c s="1"><v>${value}</v></c>`]]);
    expect(brief(workbook({ A: rows }, [], stylesXml(format)))).toEqual([`1 ${shown}`]);
  });

  test('has its hidden rows and failed formulas reported', () => {
    const rows =
      rowsXml([['ID'], ['ann'], ['<c t="e"><v>#N/A</v></c>']]) +
      rowsXml([['bo']]).replace('<row', '<row hidden="1"');
    expect(roster(workbook({ A: rows })).problems).toEqual([
      'Row 3 was left out: its id is the error #N/A.',
      'Row 4 (bo) is hidden in the sheet, and was read all the same.',
    ]);
  });
});
