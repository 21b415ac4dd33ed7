/** The names that TASM defines by itself, apart from those that come with a memory model. */
import { tokenizeTasm } from './lexer';
import type { Pass } from './pass';

const DOS_NAME_LENGTH = 8;

/** The main file's name without folder or extension, made fit to be part of a name in the source. */
export function moduleName(pass: Pass): string {
  const stem = pass.unit.job.main.name.replace(/^.*[\\/]|\.[^./\\]*$/g, '');
  return stem.replace(/[^\w@$?]|^(?=\d|$)/g, '_').toUpperCase();
}

function defineText(pass: Pass, name: string, text: string): void {
  pass.define(tokenizeTasm(name)[0], { kind: 'text', text }, { redefinable: true });
}

/** The date and time are fixed, so that a program always gives the same bytes. */
export function predefineNames(pass: Pass): void {
  const name = moduleName(pass);
  pass.generate(['??version = 40ah']);
  defineText(pass, '@FileName', name);
  defineText(pass, '??filename', `'${name.toLowerCase().padEnd(DOS_NAME_LENGTH)}'`);
  defineText(pass, '??date', "'01/01/70'");
  defineText(pass, '??time', "'00:00:00'");
}

/** Keeps the names that describe the open segment up to date. */
export function describeOpenSegment(pass: Pass): void {
  const segment = pass.open.at(-1);
  if (!segment) return;
  defineText(pass, '@CurSeg', segment.name);
  defineText(pass, '@WordSize', `${segment.bits / 8}`);
}
