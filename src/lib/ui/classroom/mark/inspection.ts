import { readHandIn, workFor } from '$lib/exercise/classroom/hand-in';
import { isHandIn } from '$lib/exercise/classroom/marking/file-marker';
import type { Submission } from '$lib/exercise/classroom/marking/gather';
import type { Row } from '$lib/exercise/classroom/marking/rows';
import type { SourceFiles, TaskMark } from '$lib/exercise/classroom/marking/task-marker';
import type { LabTask, Paper } from '$lib/exercise/classroom/paper';

/** One check of one student's lab. */
export interface Pick {
  row: Row;
  task: LabTask;
  mark: TaskMark;
  part: number;
}

type Place = App.PageState['inspected'];

export function placeOf({ mark, part }: Pick): Place {
  return { file: mark.file ?? '', task: mark.key, part };
}

export function pickAt(place: Place, { tasks }: Paper, rows: readonly Row[]): Pick | undefined {
  if (!place) return undefined;
  const row = rows.find(({ files }) => files.includes(place.file));
  const mark = row?.tasks.find(({ key }) => key === place.task);
  const task = tasks.find(({ key }) => key === place.task);
  return row && mark && task?.kind === 'lab' ? { row, task, mark, part: place.part } : undefined;
}

/** Marks keep no text, so the file is read again. */
export async function reopen(
  { path, open }: Submission,
  { key }: LabTask,
): Promise<SourceFiles & { conclusions?: string }> {
  const { bytes, includes } = await open();
  if (!isHandIn({ path, bytes })) return { source: bytes, includes };
  const { source = '', conclusions } = workFor(readHandIn(bytes), key) ?? {};
  return { source, conclusions };
}
