import type { Project } from './project/project';

export interface ExampleProject {
  project: Project;
  dialect: 'NASM' | 'TASM';
  summary: string;
}

const TEXTS = import.meta.glob<string>('./examples/*', {
  query: '?raw',
  import: 'default',
  eager: true,
});

function projectOf(title: string, ...names: string[]): Project {
  const files = names.map((name) => ({ name, content: TEXTS[`./examples/${name}`] }));
  return { title, files, main: names[0], breakpoints: [] };
}

export const BLANK_PROJECTS = {
  NASM: projectOf('New NASM program', 'main.asm'),
  TASM: projectOf('New TASM program', 'program.asm'),
};

export const EXAMPLE_PROJECTS: readonly ExampleProject[] = [
  {
    project: projectOf('There and back', 'there-and-back.asm'),
    dialect: 'TASM',
    summary: 'A DOS .EXE that enters protected mode, prints and returns.',
  },
  {
    project: projectOf('A boot sector', 'boot-sector.asm', 'segments.inc'),
    dialect: 'NASM',
    summary: 'From the BIOS to flat 32-bit code, in two files.',
  },
  {
    project: projectOf('Pages on demand', 'demand-paging.asm', 'segments.inc'),
    dialect: 'NASM',
    summary: 'A store meets an absent page, and the handler maps it.',
  },
  {
    project: projectOf('Find the mistake', 'mistake.asm', 'segments.inc'),
    dialect: 'NASM',
    summary: 'One wrong line resets the machine. Run it, and follow the crash report.',
  },
];
