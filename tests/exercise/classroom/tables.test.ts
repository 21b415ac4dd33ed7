import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import type { Row } from '../../../src/lib/exercise/classroom/marking/rows';
import { columnNamed, sheetOf } from '../../../src/lib/exercise/classroom/tables/columns';
import {
  fillGradebook,
  guessMarkColumn,
  pointsPossible,
} from '../../../src/lib/exercise/classroom/tables/gradebook';
import {
  guessRosterColumns,
  idCandidates,
  readRoster,
} from '../../../src/lib/exercise/classroom/tables/roster';
import { readTable } from '../../../src/lib/exercise/classroom/tables/table';

const cp1251 = (text: string) =>
  Uint8Array.from(text, (letter) => {
    const code = letter.charCodeAt(0);
    return code < 0x80 ? code : code - 0x410 + 0xc0;
  });
const utf16 = (text: string) => Uint8Array.from(Buffer.from(`\ufeff${text}`, 'utf16le'));

function roster(content: string | Uint8Array) {
  const sheet = sheetOf(readTable(content));
  const columns = guessRosterColumns(sheet);
  return readRoster(sheet, { ...columns, id: columns.id! });
}

function workbook(sheetData: string, strings: string[]) {
  const parts = {
    'xl/workbook.xml':
      '<workbook><sheets><sheet state="hidden" r:id="a"/><sheet r:id="b"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels':
      '<Relationships><Relationship Id="a" Target="1.xml"/><Relationship Id="b" Target="/xl/2.xml"/></Relationships>',
    'xl/1.xml': '<worksheet><row><c><v>9</v></c></row></worksheet>',
    'xl/2.xml': `<worksheet><sheetData>${sheetData}</sheetData></worksheet>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si>${text}</si>`).join('')}</sst>`,
  };
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])),
  );
}

describe('a roster', () => {
  const PLAIN = 'Name,ID number\n"Петров, Иван",0042\nAnn Lee,20310042\n';
  const SEMICOLONS = 'Name;ID number\r\nПетров, Иван;0042\r\nAnn Lee;20310042\r\n';
  const XLSX = workbook(
    '<row r="2"><c r="B2" t="s"><v>0</v></c><c r="D2" t="inlineStr"><is><t>ID number</t></is></c></row>' +
      '<row r="3"><c r="B3" t="s"><v>1</v></c><c r="D3" t="str"><f>A1</f><v>0042</v></c></row>' +
      '<row r="5"><c r="B5" t="s"><v>2</v></c><c r="D5"><v>2.0310042E7</v></c></row>',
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
    const sheet = sheetOf(readTable(text));
    expect(guessRosterColumns(sheet).id).toBeUndefined();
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
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), 'old or locked Excel file'],
    [workbook('<row><c>', []), 'damaged'],
    [workbook('<row r="999999999"><c><v>1</v></c></row>', []), 'too many rows'],
  ])('that cannot be read is refused with the cause', (content, cause) => {
    expect(() => readTable(content)).toThrow(cause);
  });
});

describe('a gradebook', () => {
  const row = (id: string, name: string, score: number, status = 'marked') =>
    ({ id, name, score, status, points: 8, aliases: [] }) as unknown as Row;
  const ROWS = [
    row('alee', 'Ann Lee', 7.5),
    row('alee', 'Ann Lee', 1, 'duplicate'),
    row('p7', 'Петров Иван', 4),
    row('zed', 'Zed', 8),
  ];

  function fill(content: Uint8Array, newColumn?: string) {
    const table = readTable(content);
    const sheet = sheetOf(table);
    const column = guessMarkColumn(sheet, 'week 3')!;
    const filling = newColumn
      ? { column: newColumn }
      : { column, outOf: pointsPossible(table, column) };
    return fillGradebook(table, sheet, ROWS, filling);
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
    const table = readTable('ID,Week 3\nalee,');
    const sheet = sheetOf(table);
    expect(() => fillGradebook(table, sheet, ROWS, { column: columnNamed(sheet, 'id') })).toThrow(
      'who a student is',
    );
  });
});
