import { execSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { newAssignment, type Assignment } from '../../src/lib/exercise/classroom/assignment';
import { newHandIn } from '../../src/lib/exercise/classroom/hand-in';
import type { Lab } from '../../src/lib/exercise/lab/lab';
import { personalizeSource, variantOf } from '../../src/lib/exercise/lab/variant';
import { labFolders, readLab } from '../../src/markdown/labs';
import { timed, type Measure } from './measure';

const CLASS = Number(process.env.CLASS ?? 300);
const REPORT_MEMORY = `process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;

/** Of every 50 students, one loops, one sends a damaged file, four send the starter and 44 are right. */
function fateOf(index: number) {
  const place = index % 50;
  return place === 7
    ? 'looping'
    : place === 8
      ? 'unreadable'
      : place % 13 === 0
        ? 'starter'
        : 'right';
}

/** The classic fifteen by roster number, each with personal numbers, in a zip as Moodle makes it. */
function writeClass(folder: string, labs: Lab[], size: number) {
  const assignment: Assignment = {
    ...newAssignment('bench'),
    tasks: labs.map(({ name }) => ({ kind: 'lab', lab: name, points: 10, byNumber: true })),
    roster: Array.from({ length: size }, (_, at) => ({
      id: `s${at}`,
      name: `Student ${at}`,
      number: at + 1,
      aliases: [],
    })),
  };
  const files = assignment.roster.map(({ id, name }, index) => {
    const [lab, fate] = [labs[index % labs.length], fateOf(index)];
    const own = personalizeSource(
      fate === 'starter' ? lab.starter : lab.solution!,
      variantOf(lab, id),
    );
    const work = { [`lab:${lab.name}`]: { source: fate === 'looping' ? 'org 100h\njmp $' : own } };
    const text = JSON.stringify({ ...newHandIn(assignment, { student: id, name }), work });
    return [
      `${name}_${index}_assignsubmission_file/${id}.json`,
      strToU8(fate === 'unreadable' ? text.slice(0, 99) : text),
    ];
  });
  writeFileSync(join(folder, 'assignment.json'), JSON.stringify(assignment));
  writeFileSync(join(folder, 'all.zip'), zipSync(Object.fromEntries(files)));
}

/** The whole command, start-up included, with two workers. A wrong mark fails the benchmark. */
function grade(labs: Lab[], size: number) {
  const folder = mkdtempSync(join(tmpdir(), 'ringside-marking-'));
  writeClass(folder, labs, size);
  const inputs = ['assignment.json', 'all.zip'].map((name) => join(folder, name));
  const command = [
    '--import',
    `data:text/javascript,${REPORT_MEMORY}`,
    'dist/ringside.cjs',
    'grade',
    ...inputs,
    '--jobs',
    '2',
  ];
  let run!: { stdout: string; stderr: string };
  const seconds =
    timed(
      () => (run = spawnSync(process.execPath, command, { encoding: 'utf8', maxBuffer: 1e9 })),
    ) / 1000;
  rmSync(folder, { recursive: true });
  const rows = run.stdout.split('\r\n').slice(1);
  for (let index = 0; index < size; index++) {
    const wanted = {
      right: /,marked,10,10,/,
      starter: /,marked,\d(\.\d+)?,10,/,
      looping: /,looping,0,/,
      unreadable: /,unreadable,/,
    };
    if (!wanted[fateOf(index)].test(rows[index]))
      throw new Error(`Wrong: ${rows[index]}\n${run.stderr}`);
  }
  const peaks = [...run.stderr.matchAll(/peak (\d+)/g)].map(([, kilobytes]) => Number(kilobytes));
  return { seconds, megabytes: Math.max(...peaks) / 1024 };
}

export default async function (): Promise<Measure[]> {
  execSync('npm run --silent build:cli');
  const labs = labFolders()
    .slice(0, 15)
    .map(({ path }) => readLab(path));
  const [one, ten] = [grade(labs, CLASS), grade(labs, CLASS * 10)];
  return [
    {
      name: `Marking ${CLASS} hand-ins with two workers`,
      value: one.seconds,
      unit: 's',
      atMost: 30,
    },
    {
      name: 'Ten times as many, against that',
      value: ten.seconds / one.seconds,
      unit: '×',
      atMost: 12,
    },
    { name: `Peak memory for ${CLASS}`, value: one.megabytes, unit: 'MB' },
    { name: 'Peak memory for ten times as many', value: ten.megabytes, unit: 'MB', atMost: 1000 },
  ];
}
