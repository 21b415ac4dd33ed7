import type { Component } from 'svelte';
import type { Program } from '../../assembler/program';
import type { Quiz } from '../../exercise/quiz/quiz';
import type { ViewOptions } from '../debugger/debugger-view.svelte';
import type { LessonPlace } from '../course/outline';
import type { PanelId } from '../panels/panel-ids';

/** What a machine shows when its page opens: a step of its own program, and a scene of that step. */
export interface Opening {
  step: number;
  scene: number;
  /** Stands under the complete figure, in place of the sentence of its last hop. */
  caption?: string;
}

/** One `<Machine>` of a page, with its program assembled. */
export interface LessonMachine {
  id: string;
  title: string;
  program: Program;
  options: ViewOptions;
  panels?: PanelId[];
  opening?: Opening;
  /** The program is wrong on purpose, so tests expect a crash or a finding of it. */
  broken: boolean;
}

/** What importing a Markdown page gives. */
export interface LessonModule {
  default: Component;
  metadata: { title: string; summary: string };
  /** Null for a page that is not a lesson of the course. */
  place: LessonPlace | null;
  machines: LessonMachine[];
  /** Each quiz comes with the id of its machine. */
  quizzes: { id: string; quiz: Quiz; machine: string }[];
}
