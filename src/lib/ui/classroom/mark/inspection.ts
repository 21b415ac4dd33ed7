import { readHandIn, workFor } from '$lib/exercise/classroom/hand-in';
import { isHandIn } from '$lib/exercise/classroom/marking/file-marker';
import type { Submission } from '$lib/exercise/classroom/marking/submissions';
import type { MarkRow } from '$lib/exercise/classroom/marking/rows';
import type { SourceFiles, TaskMark } from '$lib/exercise/classroom/marking/task-marker';
import type { LabTask, ResolvedAssignment } from '$lib/exercise/classroom/resolved-assignment';

/** One check of one student's lab. */
export interface InspectedCheck {
  row: MarkRow;
  task: LabTask;
  mark: TaskMark;
  part: number;
}

type HistoryState = App.PageState['inspected'];

export function historyStateOf({ mark, part }: InspectedCheck): HistoryState {
  return { file: mark.file ?? '', task: mark.key, part };
}

export function inspectedCheckAt(
  place: HistoryState,
  { tasks }: ResolvedAssignment,
  rows: readonly MarkRow[],
): InspectedCheck | undefined {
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
