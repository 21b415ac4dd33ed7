/**
 * Prints the pins of the checkout that this folder is in. recorded/release-1.json is the output in
 * the first release, commit cd71826: `npx tsx tests/exercise/stored-content/record.ts`.
 */
import { readCourse } from '../../../src/markdown/course';
import { labFolders, readLab } from '../../../src/markdown/labs';
import { labPins, quizPins } from './pins';

const labs = labFolders().map(({ name, path }) => [name, labPins(readLab(path))]);
const lessons = readCourse()
  .flatMap((chapter) => chapter.lessons)
  .map(({ id, file }) => [id, quizPins(file)]);
const pins = { labs: Object.fromEntries(labs), lessons: Object.fromEntries(lessons) };
console.log(JSON.stringify(pins, null, 2));
