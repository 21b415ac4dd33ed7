import { SaxesParser } from 'saxes';
import { InputError } from '../../exchange/input-error';
import { listZip } from '../../exchange/unzip';
import { LIMITS } from '../limits';

const LARGEST_PART = 50e6;

type Attributes = Record<string, string | undefined>;

interface Visitor {
  open?(name: string, attributes: Attributes): void;
  /** Text, with the names of the elements around it, the innermost last. */
  text?(text: string, within: string[]): void;
}

function visit(xml: string, visitor: Visitor): void {
  const parser = new SaxesParser();
  const within: string[] = [];
  parser.on('opentag', ({ name, attributes }) => {
    within.push(name.replace(/^.*:/, ''));
    visitor.open?.(within[within.length - 1], attributes);
  });
  parser.on('closetag', () => within.pop());
  parser.on('text', (text) => visitor.text?.(text, within));
  parser.on('error', () => {
    throw new InputError('This workbook is damaged.');
  });
  parser.write(xml).close();
}

function elements(xml: string, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  visit(xml, { open: (name, attributes) => name === wanted && found.push(attributes) });
  return found;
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

function readSheet(xml: string, strings: string[]): string[][] {
  const rows: string[][] = [];
  let [row, column, type] = [-1, -1, 'n'];
  visit(xml, {
    open(name, { r, t = 'n' }) {
      if (name === 'row') [row, column] = [r ? Number(r) - 1 : row + 1, -1];
      if (name === 'c') [column, type] = [r ? columnOf(r) : column + 1, t];
    },
    text(text, within) {
      if (within.at(-1) !== 'v' && !isCellText(within)) return;
      if (!(row < LIMITS.tableRows && column < LIMITS.tableColumns)) {
        throw new InputError('This sheet has too many rows or columns.');
      }
      // Some programs store a long id as 2.0310042E7.
      const plain = type === 'n' && Number.isFinite(Number(text)) ? `${Number(text)}` : text;
      const cells = (rows[row] ??= []);
      cells[column] =
        (cells[column] ?? '') + (type === 's' ? (strings[Number(text)] ?? '') : plain);
    },
  });
  return Array.from(rows, (cells = []) => Array.from(cells, (cell = '') => cell));
}

/** The values of the first sheet that is shown and has any. Formulas give their saved results. */
export function readXlsx(bytes: Uint8Array): string[][] {
  const entries = listZip(bytes);
  const part = (name: string): string | undefined => {
    const entry = entries.find(({ path }) => path.toLowerCase() === `xl/${name}`.toLowerCase());
    return entry && new TextDecoder().decode(entry.read(LARGEST_PART));
  };
  const [workbook, links] = [part('workbook.xml'), part('_rels/workbook.xml.rels')];
  if (!workbook || !links)
    throw new InputError('This is no .xlsx workbook. Save it as CSV or .xlsx.');
  const strings = sharedStrings(part('sharedStrings.xml') ?? '<sst/>');
  const targets = new Map(elements(links, 'Relationship').map(({ Id, Target }) => [Id, Target]));
  for (const sheet of elements(workbook, 'sheet')) {
    const id = Object.entries(sheet).find(([name]) => name.endsWith(':id'))?.[1];
    const xml = part(targets.get(id)?.replace(/^\/xl\//, '') ?? '');
    const rows = xml && !/hidden/i.test(sheet.state ?? '') ? readSheet(xml, strings) : [];
    if (rows.length > 0) return rows;
  }
  return [];
}
