/** A program and a moment of its run, in the fragment of a link. */
import * as v from 'valibot';
import type { LoggedInput, RunPoint } from '../../../debugger/inputs';
import { fromBase64, isBase64, toBase64 } from '../../../exercise/exchange/base64';
import { editSchema } from '../../../exercise/exchange/edit-schema';
import { packFragment, unpackFragment } from '../../../exercise/exchange/fragment';
import { InputError, formatSize } from '../../../exercise/exchange/input-error';
import { parseJson, readStored } from '../../../exercise/exchange/stored';
import { decimal } from '../../../x86/hex';
import { decodedSourceOf, withText } from './file-text';
import { packProject, projectSchema, unpackProject, boundedInteger } from './format';
import { enforceSize, totalFileSize, WORKBENCH_LIMITS, type Project } from './project';

export interface SharedProgram {
  project: Project;
  moment?: RunPoint;
}

const PREFIX = '#program=';
const { linkBytes, linkCharacters, linkInputs } = WORKBENCH_LIMITS;
const LONGEST_INPUT = 4096;

const step = boundedInteger();
const bytes = v.pipe(v.array(boundedInteger(0xff)), v.maxLength(LONGEST_INPUT));
const input = v.variant('kind', [
  v.object({ step, kind: v.literal('edit'), edit: editSchema }),
  v.object({ step, kind: v.literal('key'), codes: bytes }),
  v.object({
    step,
    kind: v.literal('text'),
    keystrokes: v.pipe(v.array(bytes), v.maxLength(LONGEST_INPUT)),
  }),
]);
const inOrder = (inputs: LoggedInput[]): boolean =>
  inputs.every((each, index) => index === 0 || inputs[index - 1].step <= each.step);

const LINK = {
  name: 'ringside-program',
  version: 1,
  kind: 'link' as const,
  schema: v.object({
    version: v.literal(1),
    project: projectSchema,
    blobs: v.array(v.pipe(v.string(), v.check(isBase64, 'It is not base64url'))),
    moment: v.optional(
      v.object({
        step,
        inputs: v.pipe(
          v.array(input),
          v.maxLength(linkInputs),
          v.check<LoggedInput[], string>(inOrder, 'Its steps are out of order'),
        ),
      }),
    ),
  }),
};

/** Leaves out what the program does not read: a zip may hold a report with its author's name. */
export function keepUsedFiles(project: Project, used: readonly string[]): Project {
  const kept = new Set([...used, project.main, project.disk]);
  return {
    ...project,
    files: project.files.filter(({ name }) => kept.has(name)),
    breakpoints: project.breakpoints.filter(({ file }) => kept.has(file)),
  };
}

/** Text packs better than its bytes in base64, but INCBIN would notice other line ends. */
function asText(project: Project): Project {
  if (project.files.some((file) => /incbin/i.test(decodedSourceOf(file)?.text ?? '')))
    return project;
  const files = project.files.map((file) => {
    const source = file.name === project.disk ? undefined : decodedSourceOf(file);
    return source ? withText(file, source.text) : file;
  });
  return { ...project, files };
}

/** The fragment, with its `#`. Throws an `InputError` for what a link cannot carry. */
export function writeProgramLink({ project, moment }: SharedProgram): string {
  const refuse = (problem: string): never => {
    throw new InputError(`${problem} Download the files and send those.`);
  };
  const tooLarge = `A link can carry ${formatSize(linkBytes)} at most.`;
  if (moment && moment.inputs.length > linkInputs)
    refuse(`A link can carry ${decimal(linkInputs)} keys and edits at most.`);
  if (totalFileSize(project.files) > linkBytes) refuse(tooLarge);
  const packed = packProject(asText(project));
  const json = JSON.stringify({
    format: LINK.name,
    version: LINK.version,
    project: packed.project,
    blobs: packed.blobs.map(toBase64),
    moment,
  });
  if (new TextEncoder().encode(json).length > linkBytes) refuse(tooLarge);
  const fragment = PREFIX + packFragment(json);
  if (fragment.length > linkCharacters)
    refuse(`A link can carry ${decimal(linkCharacters)} characters at most.`);
  return fragment;
}

/** Undefined if the fragment is not a program's. Throws an `InputError` if it cannot be read. */
export function readProgramLink(fragment: string): SharedProgram | undefined {
  if (!fragment.startsWith(PREFIX)) return undefined;
  if (fragment.length > linkCharacters)
    throw new InputError(`This link has over ${decimal(linkCharacters)} characters.`);
  // A link at the end of a sentence often takes the full stop with it.
  const packed = /^[\w-]*/.exec(fragment.slice(PREFIX.length))?.[0] ?? '';
  const json = parseJson(unpackFragment(packed, linkBytes), linkBytes, LINK.kind);
  const { project: data, blobs, moment } = readStored(json, LINK);
  const project = unpackProject(data, blobs.map(fromBase64), LINK.kind);
  enforceSize(project.files.length, totalFileSize(project.files));
  return { project, moment };
}
