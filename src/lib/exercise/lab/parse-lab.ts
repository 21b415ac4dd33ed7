import * as v from 'valibot';
import { keystrokesOf } from '../../pc/devices/keys';
import { checkId, LAB_FORMAT, LAB_VERSION, LabError, labSchema, type Lab } from './lab';
import { compileChecks } from './script';
import { checkVariant } from './variant';
import { splitLines } from './work-lines';

function problemOf(issue: v.BaseIssue<unknown>): LabError {
  const path = (issue.path ?? []).map(({ key }) => key as string | number);
  if (issue.type !== 'strict_object') return new LabError(issue.message, path);
  if (issue.expected === 'never') return new LabError('This is not a known field.', path);
  return new LabError(
    issue.input === undefined ? 'This is missing.' : 'This must hold named fields.',
    path,
  );
}

/** Checks that have no id may share a title, because the first release allowed that. */
function requireUniqueIds({ checks }: Lab): void {
  checks.forEach(({ id }, index) => {
    const other = checks.findIndex((check, at) => at !== index && checkId(check) === id);
    if (other < 0) return;
    throw new LabError(
      `Checks ${index + 1} and ${other + 1} both have the id "${id}". Give each check an id of its own.`,
      ['checks', index, 'id'],
    );
  });
}

function checkKeys({ keys = '' }: Lab): void {
  try {
    keystrokesOf(keys);
  } catch (error) {
    if (error instanceof RangeError) throw new LabError(error.message, ['keys']);
    throw error;
  }
}

function checkWork({ starter, work = [] }: Lab): void {
  const { length } = splitLines(starter);
  const index = work.findIndex((line) => line > length);
  if (index >= 0) throw new LabError(`The starter has no line ${work[index]}.`, ['work', index]);
}

/**
 * Validates a lab from anywhere: its shape, its limits, and every script and expression in it.
 * Throws a `LabError` at the first mistake.
 */
export function parseLab(data: unknown): Lab {
  if (!v.is(v.object({ format: v.literal(LAB_FORMAT) }), data)) {
    throw new LabError('This is not a Ringside lab.');
  }
  if ('version' in data && typeof data.version === 'number' && data.version > LAB_VERSION) {
    throw new LabError(
      `This lab has format version ${data.version}, and this Ringside reads version ${LAB_VERSION}. Update Ringside to open it.`,
      ['version'],
    );
  }
  const result = v.safeParse(labSchema, data);
  if (!result.success) {
    throw problemOf(result.issues.find(({ expected }) => expected === 'never') ?? result.issues[0]);
  }
  requireUniqueIds(result.output);
  checkKeys(result.output);
  checkWork(result.output);
  checkVariant(result.output);
  compileChecks(result.output);
  return result.output;
}
