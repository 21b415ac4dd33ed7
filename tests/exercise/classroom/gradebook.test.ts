import fc from 'fast-check';
import { strToU8 } from 'fflate';
import { describe, expect, test } from 'vitest';
import type { MarkRow } from '../../../src/lib/exercise/classroom/marking/rows';
import {
  columnNamed,
  sheetOf,
  type SheetLayout,
} from '../../../src/lib/exercise/classroom/tables/columns';
import {
  fillGradebook,
  guessMarkColumn,
} from '../../../src/lib/exercise/classroom/tables/gradebook';
import { readTables } from '../../../src/lib/exercise/classroom/tables/table';
import { ASSIGNMENT, handIn, mark } from './class';
import { cp1251, rowsXml, stylesXml, utf16, workbook } from './table-files';

describe('a gradebook', () => {
  const row = (id: string, name: string, score: number, status = 'marked') =>
    ({ id, name, score, status, points: 8, aliases: [], onRoster: true }) as unknown as MarkRow;
  const ROWS = [
    row('alee', 'Ann Lee', 7.5),
    row('alee', 'Ann Lee', 1, 'duplicate'),
    row('p7', 'Петров Иван', 4),
    row('zed', 'Zed', 8),
  ];

  function fill(content: Uint8Array, newColumn?: string, rows = ROWS, layout: SheetLayout = {}) {
    const table = readTables(content)[0];
    const sheet = sheetOf(table, layout);
    const column = guessMarkColumn(sheet, 'week 3')!;
    const filling = newColumn ? { column: newColumn } : { column };
    return fillGradebook(table, sheet, rows, filling);
  }

  const canvas = (ann: string, ivan: string) =>
    'Student,ID,SIS Login ID,Section,Week 3 (991),Week 30 (992)\r\n' +
    '    Points Possible,,,,16.00,5.00\r\n' +
    `"Lee, Ann",501,ALEE,"A",${ann},=1+1\r\n\r\n` +
    `"Иван, Петров",502,,A,${ivan},"2.50"\r\n` +
    '"Kim, Bo",503,bkim,A,3.00,';

  test.each([strToU8, utf16, cp1251, (text: string) => strToU8(`\ufeff${text}`)])(
    'from Canvas changes in one column, scaled to its points, and in no other byte',
    (save) => {
      expect(fill(save(canvas('', '"1.00"')))).toEqual({
        bytes: save(canvas('15', '8')),
        filled: 2,
        replaced: 1,
        outOf: [16],
        flagged: [],
        unscaled: [],
        disputed: [],
        matchedBy: ['SIS Login ID', 'name'],
        notFound: ['zed'],
        unmarked: ['Kim, Bo'],
      });
    },
  );

  test('from Moodle keeps its semicolons and decimal commas', () => {
    const moodle = (mark: string) =>
      `Marks\nFirst name;Last name;ID number;Assignment: Week 3 (Real);Quiz\nAnn;Lee;alee;${mark};2,50\nBo;Kim;bkim;-;-\n`;
    expect(fill(strToU8(moodle('-'))).bytes).toEqual(strToU8(moodle('7,5')));
  });

  test('takes a new column, whose title stays text', () => {
    const { bytes } = fill(strToU8('ID,Quiz\nalee\nbkim,2\n'), '=Lab, 3');
    expect(Buffer.from(bytes).toString()).toBe('ID,Quiz,"\'=Lab, 3"\nalee,,7.5\nbkim,2,\n');
  });

  test('gives no mark by a name that two rows share', () => {
    expect(fill(strToU8('Name,Week 3\nAnn Lee,\nAnn Lee,\n')).filled).toBe(0);
  });

  test('is refused if saving it would change a damaged byte', () => {
    const damaged = Uint8Array.of(...strToU8('\ufeffID,Week 3\nJos'), 0xe9);
    expect(() => fill(damaged)).toThrow('Save it as UTF-8');
  });

  test('will not have its ids written over', () => {
    const table = readTables('ID,Week 3\nalee,')[0];
    const sheet = sheetOf(table);
    expect(() => fillGradebook(table, sheet, ROWS, { column: columnNamed(sheet, 'id') })).toThrow(
      'who a student is',
    );
  });

  const filled = (text: string, rows = ROWS, layout?: SheetLayout) =>
    Buffer.from(fill(strToU8(text), undefined, rows, layout).bytes).toString();

  // Ann has 7.5 of 8.
  test.each([
    ['Week 3 [Total Pts: 40 Score] |4711', '37.5'],
    ['Week 3 [Total Pts: 1,000] |4711', '937.5'],
    ['Week 3 [Gesamtpunkte: 4,8 Ergebnis] |4711', '4.5'],
    ['Assignment: Week 3 (Percentage)', '93.75'],
    ['Week 3 (out of 20)', '18.75'],
    ['Week 3 (20 балів)', '18.75'],
    ['Week 3 (из 5)', '4.69'],
    ['Week 3 (4711)', '7.5'],
    ['Завдання: Week 3 (Бали)', '7.5'],
    ['作业：Week 3 (实际)', '7.5'],
  ])('with the column "%s" gets %s', (title, mark) => {
    expect(filled(`Username,"${title}"\nalee,`)).toBe(`Username,"${title}"\nalee,${mark}`);
  });

  test.each([
    'Identifier,Full name,Email address,Grade,Maximum Grade',
    'Идентификатор,Полное имя,Адрес электронной почты,Оценка,Максимальная оценка',
  ])("that is Moodle's worksheet is scaled to the maximum of each row", (header) => {
    const sheet = (ann: string, ivan: string) =>
      `${header}\nParticipant 70,A. L.,alee@example.edu,${ann},100.00\nParticipant 71,Иван Сергеевич Петров,,${ivan},30.00\n`;
    expect(filled(sheet('', ''))).toBe(sheet('93.75', '15'));
  });

  test('in any language is filled once its columns are named', () => {
    const columns = { id: ['Indeks'], maximum: ['Skala'] };
    const text = 'Oceny\nIndeks,Week 3,Skala\nalee,';
    expect(() => filled(`${text},4`)).toThrow('which column says who a student is');
    expect(filled(`${text},4`, ROWS, { headerRow: 2, columns })).toBe(`${text}3.75,4`);
  });

  test('leaves a row alone whose maximum cannot be read', () => {
    const text = 'ID,Maximum Grade,Grade\np7,100,\nalee,n/a,';
    expect(filled(text)).toBe(text.replace('100,', '100,50'));
    expect(fill(strToU8(text))).toMatchObject({ filled: 1, unscaled: ['alee'] });
  });

  test('gets the same share of any maximum', () => {
    const forms = [
      (most: number) => `ID,Week 3 (7)\nPoints Possible,${most}.00\nalee,`,
      (most: number) => `ID,Week 3 [Total Pts: ${most} Score] |7\nalee,`,
      (most: number) => `ID,Name,Labs,\n,,Week 2,Week 3\n,Max points,1,${most}\nalee,,,`,
      (most: number) => `ID,Week 3 - Max Points,Week 3\n#alee,${most},`,
      (most: number) => `ID,Maximum Grade,Grade\nalee,${most}.00,`,
    ];
    const cases = [
      fc.constantFrom(...forms),
      fc.integer({ min: 1, max: 2000 }),
      fc.nat(800),
    ] as const;
    const property = fc.property(...cases, (form, most, hundredths) => {
      const text = filled(form(most), [row('alee', 'Ann Lee', hundredths / 100)]);
      const mark = Number(text.slice(form(most).length));
      expect(Math.abs(mark - (most * hundredths) / 800)).toBeLessThan(0.00501);
    });
    fc.assert(property, { seed: 11, numRuns: 300 });
  });

  test('from a workbook keeps the digits that the sheet hides, and the zeros that it shows', () => {
    const rows = rowsXml([
      ['ID', 'Quiz', 'Week 3'],
      ['<c s="1"><v>41</v></c>', '<c s="2"><v>7.456</v></c>'],
    ]);
    const file = workbook({ A: rows }, [], stylesXml('0000', '0.0'));
    expect(Buffer.from(fill(file, undefined, [row('0041', '', 8)]).bytes).toString()).toBe(
      '\ufeffID,Quiz,Week 3\r\n0041,7.456,8\r\n',
    );
  });

  test("gives no mark to a namesake, or by the platform's number for somebody else", () => {
    const twins = [row('a1', 'Ann Lee', 8), row('a2', 'Ann Lee', 0, 'missing')];
    expect(fill(strToU8('ID,Name,Week 3\na2,Ann Lee,\n'), undefined, twins).filled).toBe(0);
    const other = 'ID,Name,Week 3\n999,Ann Lee,4\n502,Bo Kim,';
    expect(filled(other, [row('501', 'Ann Lee', 8), row('502', 'Bo Kim', 2)])).toBe(`${other}2`);
    const numbered = [row('501', 'Ann Lee', 8), row('502', 'Bo Kim', 2)];
    expect(filled('ID,Name,Week 3\n502,Ann Lee,\n9,Bo Kim,', numbered)).toBe(
      'ID,Name,Week 3\n502,Ann Lee,8\n9,Bo Kim,2',
    );
  });

  test('says which of its marks are flagged', async () => {
    const { rows } = await mark({ 'Bo Kim_2_assignsubmission_file/a.json': handIn('alee') });
    expect(fill(strToU8('ID,Week 3\nbkim,'), undefined, rows).flagged).toEqual(['bkim']);
  });

  test('with no roster goes by the account that sent a file, and holds back what is disputed', async () => {
    const open = { ...ASSIGNMENT, roster: [] };
    const book = 'ID,Name,Week 3\nalee,Ann Lee,\nbkim,Bo Kim,';
    const fromBo = { 'Bo Kim_2_assignsubmission_file/a.json': handIn('alee') };
    expect(filled(book, (await mark(fromBo, open)).rows)).toBe(`${book}8`);
    const both = await mark(
      { ...fromBo, 'Ann Lee_1_assignsubmission_file/a.json': handIn('alee') },
      open,
    );
    expect(fill(strToU8(book), undefined, both.rows)).toMatchObject({
      filled: 0,
      disputed: ['ann lee 1 (?)', 'bo kim 2 (?)'],
    });
  });
});
