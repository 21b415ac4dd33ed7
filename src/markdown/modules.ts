import { resolve } from 'node:path';
import { forStudents } from '../lib/exercise/lab/lab';
import type { LessonMachine } from '../lib/ui/lesson/lesson-module';
import { packProgram } from '../lib/ui/lesson/packed-program';
import { ruleCatalogue } from '../lib/ui/reference/catalogue';
import { placeInCourse, readCourse, readGlossary } from './course';
import { scriptLiteral } from './draft';
import { labFolders, readLab } from './labs';
import { readLesson } from './lesson-source';

function machineLiteral({ program, ...machine }: LessonMachine): string {
  // JSON is parsed much faster than the same data as code.
  const packed = `JSON.parse(${scriptLiteral(JSON.stringify(packProgram(program)))})`;
  return `{ ...${scriptLiteral(machine)}, program: unpackProgram(${packed}) }`;
}

/** A Markdown page as the source of a Svelte component with the exports of a `LessonModule`. */
export async function pageModule(file: string): Promise<{ code: string; dependencies: string[] }> {
  const { metadata, machines, quizzes, markup, imports, dependencies } = await readLesson(file);
  const code = [
    '<script module>',
    "import { sitePath } from '$lib/ui/shell/site-path';",
    "import { unpackProgram } from '$lib/ui/lesson/packed-program';",
    ...imports,
    `export const metadata = ${scriptLiteral(metadata)};`,
    `export const place = ${scriptLiteral(placeInCourse(file) ?? null)};`,
    `export const machines = [${machines.map(machineLiteral).join()}];`,
    `export const quizzes = ${scriptLiteral(quizzes.map(({ id, quiz, machine }) => ({ id, quiz, machine: machine.id })))};`,
    '</script>',
    markup,
  ];
  return { code: code.join('\n'), dependencies: dependencies.map((path) => resolve(path)) };
}

/** The source of the modules that virtual-modules.d.ts declares. */
export const VIRTUAL_MODULES: Record<string, (argument: string) => string> = {
  'virtual:course'() {
    const chapters = JSON.stringify(readCourse(), (key, value) =>
      key === 'file' ? undefined : value,
    );
    return `export const chapters = ${chapters};`;
  },
  'virtual:lessons'() {
    const loaders = readCourse()
      .flatMap(({ lessons }) => lessons)
      .map(({ id, file }) => `${scriptLiteral(id)}: () => import(${scriptLiteral(resolve(file))})`);
    return `export const lessons = { ${loaders.join()} };`;
  },
  'virtual:labs'() {
    const entries = labFolders().map(({ path, name, number }) => {
      const { title, summary } = readLab(path);
      const load = `() => import(${scriptLiteral(`virtual:lab/${name}`)}).then(({ lab }) => lab)`;
      return `{ ...${scriptLiteral({ name, number, title, summary })}, load: ${load} }`;
    });
    return `export const labs = [${entries.join()}];`;
  },
  'virtual:lab'(wanted) {
    const [lab] = labFolders()
      .filter(({ name }) => name === wanted)
      .map(({ path }) => readLab(path));
    const solution = process.env.RINGSIDE_SOLUTIONS === '1' ? lab.solution : undefined;
    return `export const lab = ${scriptLiteral({ ...forStudents(lab), solution })};`;
  },
  // A server `load` could give this too, but would add SvelteKit's code for that to every page.
  'virtual:rules': () => `export const ruleGroups = ${scriptLiteral(ruleCatalogue())};`,
  'virtual:glossary': () => `export const terms = ${scriptLiteral(readGlossary())};`,
};
