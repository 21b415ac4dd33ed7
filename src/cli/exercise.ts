/** Finds the lab that a command line names. */
import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { decodeSource } from '../lib/assembler/source/decode';
import { suggestion } from '../lib/exercise/expression/error';
import { LabError, type Lab } from '../lib/exercise/lab/lab';
import { parseLab } from '../lib/exercise/lab/parse-lab';
import { ContentError } from '../markdown/content-error';
import { labFolders, readLab } from '../markdown/labs';
import { UsageError } from './exit-status';
import { readInput } from './files';
import { builtInContent } from './installation';

/** `print-hex`, `01-print-hex` and `1` are one lab. */
function builtInLab(wanted: string): Lab {
  const folders = labFolders(builtInContent());
  const found = folders.find(
    ({ path, name, number }) =>
      [name, basename(path)].includes(wanted) || number === Number(wanted),
  );
  if (found) return readLab(found.path, builtInContent());
  const names = folders.map(({ name }) => name);
  const advice = suggestion(wanted, names) || ` The built-in labs are: ${names.join(', ')}.`;
  throw new UsageError(`${wanted} is no folder, file or built-in lab.${advice}`);
}

function labFile(path: string): Lab {
  try {
    return parseLab(JSON.parse(decodeSource(readInput(path)).text));
  } catch (error) {
    if (error instanceof SyntaxError)
      throw new UsageError(`${path} is not an exercise file: it is not JSON`);
    if (error instanceof LabError) throw new UsageError(`${path}: ${error.message}`);
    throw error;
  }
}

/** A lab's folder, an exported exercise file, or the name or number of a built-in lab. */
export function openExercise(exercise: string): Lab {
  try {
    if (!existsSync(exercise)) return builtInLab(exercise);
    return statSync(exercise).isDirectory()
      ? readLab(exercise, builtInContent())
      : labFile(exercise);
  } catch (error) {
    if (error instanceof ContentError) throw new UsageError(error.message);
    throw error;
  }
}
