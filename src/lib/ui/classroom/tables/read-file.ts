import {
  openSheets,
  type OpenSheet,
  type TableSettings,
} from '$lib/exercise/classroom/tables/sheets';
import { readTables, type Table } from '$lib/exercise/classroom/tables/table';
import { sentenceFor } from '../wording';

/** A roster or a gradebook, as far as it can be read with the instructor's settings. */
export interface ReadFile {
  tables: Table[];
  /** Empty while the instructor has yet to choose a sheet, or if a setting is wrong. */
  opened: OpenSheet[];
  problem?: string;
}

/** Never throws, so that the settings stay on the page and can be corrected. */
export function readFile(content: Uint8Array | string, settings: TableSettings): ReadFile {
  let tables: Table[] = [];
  try {
    tables = readTables(content, settings.encoding);
    return { tables, opened: openSheets(tables, settings) };
  } catch (error) {
    return { tables, opened: [], problem: sentenceFor(error) };
  }
}
