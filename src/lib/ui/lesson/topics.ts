/**
 * The parts of the processor that a lesson may leave out of its machine, because the course has not
 * taught them yet. Lessons name them by these ids, so they never change.
 */
export const TOPICS = ['hidden-caches', 'control-registers', 'privilege', 'paging'] as const;

export type Topic = (typeof TOPICS)[number];
