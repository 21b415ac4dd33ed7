import { on } from 'svelte/events';
import type { LessonMachines } from '../lesson/lesson-machines.svelte';
import { HOP_LINK_PREFIX } from './prefix';

/** Opens the hop that the page's address names, now and when it changes. Call it as a lesson is set up. */
export function followHopLinks(lesson: LessonMachines): void {
  async function follow(): Promise<void> {
    const { hash } = location;
    if (hash.startsWith(HOP_LINK_PREFIX)) await (await import('./open')).openHopLink(lesson, hash);
  }
  $effect(() => {
    if (!lesson.started) return;
    void follow();
    return on(window, 'hashchange', follow);
  });
}
