import { SaxesParser } from 'saxes';
import { InputError } from '../../exchange/input-error';
import { listZip } from '../../exchange/unzip';
import { CLASSROOM_LIMITS } from '../limits';
import { builtInFormat, showNumber, type ShownCell } from './number-formats';

const LARGEST_PART = 50e6;

export interface Worksheet {
  name: string;
  /** As the sheet shows them. */
  rows: string[][];
  /** The same, but with the digits that the sheet rounds away. */
  exactRows: string[][];
  /** The indexes of the rows that are hidden or filtered out. */
  hiddenRows: number[];
}

/** What the cells of every sheet refer to. */
interface Shared {
  strings: string[];
  /** The number format of each cell style. */
  formats: string[];
  from1904: boolean;
}

type Attributes = Record<string, string | undefined>;

interface Visitor {
  open?(name: string, attributes: Attributes, within: string[]): void;
  /** Text, with the names of the elements around it, the innermost last. */
  text?(text: string, within: string[]): void;
}

function visit(xml: string, visitor: Visitor): void {
  const parser = new SaxesParser();
  const within: string[] = [];
  parser.on('opentag', ({ name, attributes }) => {
    within.push(name.replace(/^.*:/, ''));
    visitor.open?.(within[within.length - 1], attributes, within);
  });
  parser.on('closetag', () => within.pop());
  parser.on('text', (text) => visitor.text?.(text, within));
  parser.on('error', () => {
    throw new InputError('This workbook is damaged.');
  });
  parser.write(xml).close();
}

function elements(xml: string, parent: string, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  visit(xml, {
    open: (name, attributes, within) =>
      name === wanted && within.at(-2) === parent && found.push(attributes),
  });
  return found;
}

function isSet(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}

/** `rPh` holds a reading aid for Japanese, and is no part of the text. */
function isCellText(within: string[]): boolean {
  return within.at(-1) === 't' && within.at(-2) !== 'rPh';
}

function sharedStrings(xml: string): string[] {
  const strings: string[] = [];
  visit(xml, {
    open: (name) => name === 'si' && strings.push(''),
    text: (text, within) => isCellText(within) && (strings[strings.length - 1] += text),
  });
  return strings;
}

function columnOf(reference: string): number {
  const letters = [...reference.replace(/\d+/, '')];
  return letters.reduce((column, letter) => column * 26 + parseInt(letter, 36) - 9, 0) - 1;
}

function numberFormats(styles: string): string[] {
  const own = elements(styles, 'numFmts', 'numFmt');
  return elements(styles, 'cellXfs', 'xf').map(
    ({ numFmtId = '0' }) =>
      own.find((format) => format.numFmtId === numFmtId)?.formatCode ??
      builtInFormat(Number(numFmtId)),
  );
}

/** A line break in a cell is stored as `_x000D_`. */
function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

function cellText(stored: string, { t = 'n', s = '0' }: Attributes, shared: Shared): ShownCell {
  if (t === 'n' && stored.trim() && Number.isFinite(Number(stored))) {
    return showNumber(Number(stored), shared.formats[Number(s)] ?? '', shared.from1904);
  }
  const text = t === 's' ? (shared.strings[Number(stored)] ?? '') : stored;
  const shown = t === 'b' ? `${isSet(stored)}`.toUpperCase() : unescaped(text);
  return { shown, exact: shown };
}

function readSheet(name: string, xml: string, shared: Shared): Worksheet {
  const cells: { stored: string; attributes: Attributes }[][] = [];
  const hiddenRows: number[] = [];
  let [row, column] = [-1, -1];
  let cell: Attributes = {};
  visit(xml, {
    open(element, attributes) {
      const { r, hidden } = attributes;
      if (element === 'row') [row, column] = [r ? Number(r) - 1 : row + 1, -1];
      if (element === 'row' && isSet(hidden)) hiddenRows.push(row);
      if (element === 'c') [column, cell] = [r ? columnOf(r) : column + 1, attributes];
    },
    text(text, within) {
      if (within.at(-1) !== 'v' && !isCellText(within)) return;
      if (!(row < CLASSROOM_LIMITS.tableRows && column < CLASSROOM_LIMITS.tableColumns)) {
        throw new InputError('This sheet has too many rows or columns.');
      }
      ((cells[row] ??= [])[column] ??= { stored: '', attributes: cell }).stored += text;
    },
  });
  const texts = Array.from(cells, (line = []) =>
    Array.from(line, (each) => each && cellText(each.stored, each.attributes, shared)),
  );
  const rowsOf = (form: keyof ShownCell): string[][] =>
    texts.map((line) => line.map((text) => text?.[form] ?? ''));
  return { name, rows: rowsOf('shown'), exactRows: rowsOf('exact'), hiddenRows };
}

/** The sheets that are not hidden. Formulas give their saved results. */
export function readXlsx(bytes: Uint8Array): Worksheet[] {
  const entries = listZip(bytes);
  const part = (name: string): string | undefined => {
    const entry = entries.find(({ path }) => path.toLowerCase() === `xl/${name}`.toLowerCase());
    return entry && new TextDecoder().decode(entry.read(LARGEST_PART));
  };
  const [workbook, links] = [part('workbook.xml'), part('_rels/workbook.xml.rels')];
  if (!workbook || !links)
    throw new InputError('This is no .xlsx workbook. Save it as CSV or .xlsx.');
  const shared = {
    strings: sharedStrings(part('sharedStrings.xml') ?? '<sst/>'),
    formats: numberFormats(part('styles.xml') ?? '<styleSheet/>'),
    from1904: isSet(elements(workbook, 'workbook', 'workbookPr')[0]?.date1904),
  };
  const targets = new Map(
    elements(links, 'Relationships', 'Relationship').map(({ Id, Target }) => [Id, Target]),
  );
  return elements(workbook, 'sheets', 'sheet').flatMap((sheet, index) => {
    if (/hidden/i.test(sheet.state ?? '')) return [];
    const id = Object.entries(sheet).find(([name]) => name.endsWith(':id'))?.[1];
    const xml = part(targets.get(id)?.replace(/^\/xl\//, '') ?? '');
    return xml ? [readSheet(sheet.name ?? `Sheet${index + 1}`, xml, shared)] : [];
  });
}
