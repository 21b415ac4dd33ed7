/** Tables in the forms in which instructors have them. */
import { strToU8, zipSync } from 'fflate';

export const cp1251 = (text: string) =>
  Uint8Array.from(text, (letter) => {
    const code = letter.charCodeAt(0);
    return code < 0x80 ? code : code - 0x410 + 0xc0;
  });
export const utf16 = (text: string) => Uint8Array.from(Buffer.from(`\ufeff${text}`, 'utf16le'));

/** A workbook with a hidden sheet, and then these, each given by the XML of its rows. */
export function workbook(sheets: Record<string, string>, strings: string[] = [], styles = '') {
  const named = Object.entries(sheets);
  const each = (write: (name: string, at: number) => string) =>
    named.map(([name], at) => write(name, at)).join('');
  const parts = {
    'xl/workbook.xml': `<workbook><sheets><sheet state="hidden" r:id="a"/>${each((name, at) => `<sheet name="${name}" r:id="r${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="a" Target="a.xml"/>${each((_, at) => `<Relationship Id="r${at}" Target="/xl/${at}.xml"/>`)}</Relationships>`,
    'xl/a.xml': '<worksheet><row><c><v>9</v></c></row></worksheet>',
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si>${text}</si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet>${styles}</styleSheet>`,
    ...Object.fromEntries(
      named.map(([, rows], at) => [
        `xl/${at}.xml`,
        `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])),
  );
}

/** The XML of rows of text. A cell that starts with `<c` is taken as it is. */
export function rowsXml(rows: string[][]) {
  const cell = (text: string) =>
    text.startsWith('<c') ? text : `<c t="inlineStr"><is><t>${text}</t></is></c>`;
  return rows.map((cells) => `<row>${cells.map(cell).join('')}</row>`).join('');
}

/** Cell style 1 has the first of these formats, style 2 the second, and so on. */
export function stylesXml(...formats: (string | number)[]) {
  const own = formats.map((code, at) =>
    typeof code === 'string' ? `<numFmt numFmtId="${164 + at}" formatCode='${code}'/>` : '',
  );
  const used = formats.map(
    (code, at) => `<xf numFmtId="${typeof code === 'string' ? 164 + at : code}"/>`,
  );
  return `<numFmts>${own.join('')}</numFmts><cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs><xf/>${used.join('')}</cellXfs>`;
}
