/** The lessons' boot programs, built so that they send their screen to port E9h as they finish. */
import { relative } from 'node:path';
import { assemble } from '../../src/lib/assembler/assemble';
import type { Program } from '../../src/lib/assembler/program';
import { lessonFiles, readLesson } from '../../src/markdown/lesson-source';

export const RECORDING = new URL('recorded/bochs.json', import.meta.url);

const LEFT_OUT = {
  hidden: 'The BIOS of Bochs has already moved SMBASE and locked it.',
  ask: 'It ends with the answers of CPUID, which differ by model.',
  nmi: 'Bochs has no port that raises an NMI.',
};

function withEcho({ files, mainFile }: Program, source: string) {
  const readFile = (name: string) => (name === mainFile ? source : files[name]);
  return assemble({ main: mainFile, readFile, defines: { ECHO: '1' } }).program!.bytes;
}

/** The rows that hold something. */
export function rowsOf(output: string) {
  return (output.match(/.{80}/gs) ?? []).map((row) => row.trimEnd()).filter(Boolean);
}

/** Each program as it is given, and with each of its model fixes. */
export async function bootImages() {
  const images = new Map<string, Uint8Array>();
  for (const file of lessonFiles()) {
    const { machines, quizzes } = await readLesson(file);
    const lesson = relative('content/course', file).replace(/\d+-|\/index.md/g, '');
    for (const { id, program } of machines) {
      if (program.kind !== 'boot' || id in LEFT_OUT) continue;
      const source = program.files[program.mainFile];
      images.set(`${lesson}/${id}`, withEcho(program, source));
      for (const { quiz, machine, id: name } of quizzes) {
        if (machine.id !== id || quiz.kind !== 'fix' || quiz.task.kind !== 'code') continue;
        const { from, to, model } = quiz.task;
        const mended = source.split('\n').toSpliced(from - 1, to - from + 1, model);
        images.set(`${lesson}/${id} after ${name}`, withEcho(program, mended.join('\n')));
      }
    }
  }
  return images;
}
