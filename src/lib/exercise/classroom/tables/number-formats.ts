/** Numbers as a workbook shows them. */
import { format, getFormatFromId, isDateFormat } from 'numfmt';

/** A cell's text in two forms. They differ where the sheet rounds a number. */
export interface ShownCell {
  shown: string;
  /** What to write back, so that no digit is lost. */
  exact: string;
}

/** From 1900, where Excel's dates begin, to 1904, where those of its old Mac versions do. */
const DAYS_TO_1904 = 1462;
/** These formats would shorten a long id, so all its digits are given instead. */
const WHOLE_NUMBER_FORMAT = /^(general|@|)$|0e[+-]0/i;
const SIGNIFICANT_DIGITS = 15;

export function builtInFormat(id: number): string {
  return getFormatFromId(id, 'en') ?? '';
}

export function showNumber(value: number, pattern: string, from1904: boolean): ShownCell {
  const plain = `${Number(value.toPrecision(SIGNIFICANT_DIGITS))}`;
  if (WHOLE_NUMBER_FORMAT.test(pattern)) return { shown: plain, exact: plain };
  try {
    const isDate = isDateFormat(pattern);
    const shown = format(pattern, isDate && from1904 ? value + DAYS_TO_1904 : value);
    return { shown, exact: isDate || Number.isInteger(value) ? shown : plain };
  } catch {
    // A spreadsheet also shows the plain number when it cannot read the format.
    return { shown: plain, exact: plain };
  }
}
