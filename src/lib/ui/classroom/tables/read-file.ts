import {
  openSheets,
  type OpenSheet,
  type TableSettings,
} from '$lib/exercise/classroom/tables/sheets';
import { readTables, type ImportedTable } from '$lib/exercise/classroom/tables/table';
import { errorMessage } from '../error-message';

/** A roster or a gradebook, as far as it can be read with the instructor's settings. */
export interface TableFile {
  tables: ImportedTable[];
  /** Empty while the instructor has yet to choose a sheet, or if a setting is wrong. */
  opened: OpenSheet[];
  problem?: string;
}

/** Never throws, so that the settings stay on the page and can be corrected. */
export function readTableFile(content: Uint8Array | string, settings: TableSettings): TableFile {
  let tables: ImportedTable[] = [];
  try {
    tables = readTables(content, settings.encoding);
    return { tables, opened: openSheets(tables, settings) };
  } catch (error) {
    return { tables, opened: [], problem: errorMessage(error) };
  }
}
