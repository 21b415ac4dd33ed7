import type { Dialect, ProgramKind, StringBytes } from '../../../assembler/program';
import type { Encoding } from '../../../assembler/source/encodings';
import type { LineBreakpoint, Watch } from '../../../debugger/breakpoints';
import { InputError, formatSize } from '../../../exercise/exchange/input-error';
import type { CodePage } from '../../../x86/code-pages';
import { decimal } from '../../../x86/hex';

export interface ProjectFile {
  readonly name: string;
  /** The bytes that came from the user's disk, until the file is edited. Then its text. */
  readonly content: Uint8Array | string;
  /** Detected when not given. For text, it is the encoding that the text came from. */
  readonly encoding?: Encoding;
}

/** One program on the workbench. It is immutable. A setting that is absent is detected. */
export interface Project {
  readonly title: string;
  readonly files: readonly ProjectFile[];
  /** The file that is assembled, or run as it is. */
  readonly main: string;
  readonly dialect?: Dialect;
  readonly kind?: ProgramKind;
  readonly strings?: StringBytes;
  readonly codePage?: CodePage;
  /** The file that is the ATA disk. */
  readonly disk?: string;
  /** Typed as the program asks for keys. */
  readonly keys?: string;
  /** The program came from a lab or an assignment, so the report shows no repair. */
  readonly isTask?: boolean;
  readonly breakpoints: readonly LineBreakpoint[];
  /** The watched expressions and the data breakpoints. */
  readonly watches?: readonly Watch[];
}

/** docs/workbench.md lists them. */
export const WORKBENCH_LIMITS = {
  files: 1000,
  /** Of all a program's files together, and so of an unpacked zip. */
  bytes: 64_000_000,
  nameLength: 260,
  /** Firefox takes no address much longer. */
  linkCharacters: 1_000_000,
  linkBytes: 16_000_000,
  linkInputs: 10_000,
} as const;

export function enforceSize(files: number, bytes: number): void {
  const most = WORKBENCH_LIMITS;
  if (files > most.files)
    throw new InputError(`A program can have ${decimal(most.files)} files at most.`);
  if (bytes > most.bytes)
    throw new InputError(`A program's files can have ${formatSize(most.bytes)} in all, at most.`);
}

export const totalFileSize = (files: readonly ProjectFile[]): number =>
  files.reduce((sum, { content }) => sum + content.length, 0);

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
export const nameWithoutExtension = (path: string): string =>
  baseName(path).replace(/(?<=.)\.[^.]*$/, '');

export function fileNamed(project: Project, name: string | undefined): ProjectFile | undefined {
  return project.files.find((file) => file.name === name);
}

export function sameContent(a: ProjectFile['content'], b: ProjectFile['content']): boolean {
  if (a === b) return true;
  if (typeof a === 'string' || typeof b === 'string' || a.length !== b.length) return false;
  return a.every((byte, index) => byte === b[index]);
}

const RUN_SETTINGS = ['main', 'dialect', 'kind', 'strings', 'disk', 'keys'] as const;

/** Whether both give the same program and the same run. */
export function sameRun(a: Project, b: Project): boolean {
  return (
    RUN_SETTINGS.every((key) => a[key] === b[key]) &&
    a.files.length === b.files.length &&
    a.files.every(({ name, content, encoding }, index) => {
      const other = b.files[index];
      return (
        name === other.name && encoding === other.encoding && sameContent(content, other.content)
      );
    })
  );
}
