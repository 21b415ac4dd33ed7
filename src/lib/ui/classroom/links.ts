import { assignmentHash, type Assignment } from '$lib/exercise/classroom/assignment';
import { sitePath, withIndex } from '../shell/site-path';

export function absoluteLink(path: string, hash: string): string {
  return new URL(withIndex(sitePath(path)), location.href).href + hash;
}

export function classLink(assignment: Assignment): string {
  return absoluteLink('/exercise/', assignmentHash(assignment));
}

/** A link that opens the assignment as one student, and stores nothing. */
export function previewLink(link: string, student = 'preview', number = 1): string {
  return `${link}&${new URLSearchParams({ as: student, number: `${number}` })}`;
}

/**
 * Handles a click on a link of a page whose fragment holds its contents. A jump within the page
 * must not replace that fragment, and a page in a frame must not be left.
 */
export function handleLinkClick(event: MouseEvent, framed: boolean): void {
  const link = event.target instanceof Element ? event.target.closest('a') : null;
  const href = link?.getAttribute('href');
  if (!link || !href || link.download) return;
  if (href.startsWith('#')) {
    event.preventDefault();
    const target = document.getElementById(href.slice(1));
    target?.setAttribute('tabindex', '-1');
    target?.focus();
  } else if (framed) {
    link.target = '_blank';
    if (link.origin === location.origin) link.pathname = withIndex(link.pathname);
  }
}
