import { LabChecker } from '../../src/lib/exercise/lab/check-lab';
import { labFolders, readLab } from '../../src/markdown/labs';
import { median, timed, type Measure } from './measure';

/** 300 hand-ins in 30 s on two cores leaves each 200 ms. */
const BUDGET_MS = 200;
const STUDENTS = ['a', 'b', 'c', 'd', 'e'];

function cost(checker: LabChecker, source: string) {
  const mark = (student: string) =>
    checker.check(checker.assemble(source, student).program, student);
  return median(STUDENTS.map((student) => timed(() => mark(student))));
}

export default async function (): Promise<Measure[]> {
  const checkers = labFolders().map(({ path }) => new LabChecker(readLab(path)));
  const costs = checkers.map((checker) => cost(checker, checker.lab.solution!));
  const atMost = BUDGET_MS;
  return [
    {
      name: 'Assembling and checking a solution, median lab',
      value: median(costs),
      unit: 'ms',
      atMost,
    },
    {
      name: 'Assembling and checking a solution, slowest lab',
      value: Math.max(...costs),
      unit: 'ms',
    },
    {
      name: 'Checking an endless loop against lab 1',
      value: cost(checkers[0], 'org 100h\njmp $'),
      unit: 'ms',
      atMost,
    },
  ];
}
