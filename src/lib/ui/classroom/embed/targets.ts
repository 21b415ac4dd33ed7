/**
 * What /embed/ can show. Its fragments are used in other people's pages, so they must never change.
 */
import { InputError } from '$lib/exercise/exchange/input-error';

export const FRAME_HEIGHT = 720;

export type Target = { /** The same thing on the whole site, from its root. */ page: string } & (
  | { kind: 'lesson'; lesson: string; machine: string | undefined }
  | { kind: 'lab'; lab: string }
  | { kind: 'assignment' | 'program' }
);

export function targetOf(hash: string): Target {
  const query = new URLSearchParams(hash.slice(1));
  const [lesson, lab] = [query.get('lesson'), query.get('lab')];
  if (query.has('a')) return { kind: 'assignment', page: `/exercise/${hash}` };
  if (query.has('program')) return { kind: 'program', page: `/workbench/${hash}` };
  if (lab) return { kind: 'lab', lab, page: `/labs/${encodeURI(lab)}/` };
  const machine = query.get('machine') ?? undefined;
  if (lesson) return { kind: 'lesson', lesson, machine, page: `/course/${encodeURI(lesson)}/` };
  throw new InputError('This link names no machine, lab, assignment or program.');
}

/** The fragment for /embed/ that shows what a link to the site does, if anything. */
export function fragmentFor(link: string): string | undefined {
  const [, carried] = /(#(?:a|program|lesson|lab)=[\w=&%/-]+)/.exec(link.replace(/\s/g, '')) ?? [];
  const [, lesson] = /\bcourse\/([\w-]+\/[\w-]+)/.exec(link) ?? [];
  const [, lab] = /\blabs\/([\w-]+)/.exec(link) ?? [];
  return carried ?? (lesson ? `#lesson=${lesson}` : lab && `#lab=${lab}`);
}

export function frameSnippet(url: string, title: string): string {
  const escape = (text: string): string =>
    text.replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return `<iframe src="${escape(url)}" title="${escape(title)}" width="100%" height="${FRAME_HEIGHT}" style="border: 1px solid #8884"></iframe>`;
}
