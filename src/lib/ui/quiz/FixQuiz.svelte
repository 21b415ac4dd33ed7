<script lang="ts">
  import type { FixVerdict } from '$lib/exercise/quiz/fix';
  import type { FixQuiz } from '$lib/exercise/quiz/quiz';
  import { writeAnswer } from '$lib/exercise/quiz/read-answer';
  import type { LoggedEdit } from '$lib/exercise/replay';
  import Icon from '$lib/ui/shell/Icon.svelte';
  import NumberInput from './NumberInput.svelte';
  import Prose from './Prose.svelte';
  import QuizCard from './QuizCard.svelte';
  import type { QuizAttempt } from './quiz-attempt.svelte';

  let { quiz, attempt }: { quiz: FixQuiz; attempt: QuizAttempt } = $props();
  const task = $derived(quiz.task);
  const { edits: kept } = $derived(attempt.view);
  /** The answer that was shown on request. It is not the student's work, so it is not stored. */
  let model = $state.raw<string[]>();
  /** The lines of code, or the text of each field. */
  const typed = $derived(model ?? ownVersion());
  let met = $state.raw<boolean[]>([]);
  let editedRun: FixVerdict['editedRun'];
  /**
   * The edits that "Watch your version run" put into the machine. They are not the student's own.
   */
  let shown: readonly LoggedEdit[] = [];
  const changed = $derived(typed.join() !== version('original').join());

  function version(which: 'original' | 'model'): string[] {
    if (task.kind === 'code') return [task[which]];
    return task.fields.map((field) => writeAnswer(field[which], 'hex'));
  }

  function slot(index: number): string {
    return `${attempt.id} ${index}`;
  }

  function ownVersion(): string[] {
    const saved = attempt.saved?.kind === 'fix' ? attempt.saved.typed : [];
    return version('original').map(
      (text, index) => kept.saved.value.fixes[slot(index)] ?? saved[index] ?? text,
    );
  }

  function type(index: number, text: string): void {
    if (model) model = model.with(index, text);
    else kept.setText('fixes', slot(index), text);
  }

  function editsByHand(): LoggedEdit[] {
    const { program, edits } = attempt.view.session;
    if (program !== attempt.original.program) return [];
    return edits.filter(({ edit }) => !shown.some((other) => other.edit === edit));
  }

  async function oncheck(): Promise<void> {
    const fix = await import('$lib/exercise/quiz/fix').catch(() => undefined);
    if (!fix) {
      const message = ['The assembler could not be loaded. Check your connection.'];
      return attempt.record({ result: 'unreadable', message });
    }
    const edits = task.kind === 'state' ? editsByHand() : [];
    const verdict =
      task.kind === 'code'
        ? fix.judgeCode(quiz, task, attempt.original, typed[0])
        : fix.judgeState(quiz, task, attempt.original, typed, edits);
    met = verdict.met;
    editedRun = verdict.editedRun ?? editedRun;
    const answer = { kind: 'fix' as const, typed, edits };
    attempt.record(verdict, answer);
    // Once the assignment has stored the answer, the draft is dropped, because it would hide later
    // changes.
    if (attempt.saved === answer) typed.forEach((_, index) => kept.setText('fixes', slot(index)));
  }

  function onwatch(): void {
    const own = editsByHand();
    shown = editedRun?.edits.filter(({ edit }) => !own.some((other) => other.edit === edit)) ?? [];
    void attempt.watch(editedRun?.program, editedRun?.edits, editedRun?.step);
  }

  function startOver(): void {
    model = undefined;
    version('original').forEach((text, index) => type(index, text));
    met = [];
    attempt.verdict = undefined;
    editedRun = undefined;
    void attempt.view.load(attempt.original.program);
  }
</script>

<QuizCard
  title="Make it work"
  {attempt}
  {oncheck}
  {onwatch}
  onreveal={() => (model = version('model'))}
>
  {#if task.kind === 'code'}
    <label class="field code">
      {task.from === task.to
        ? `Line ${task.from} of ${task.file}`
        : `Lines ${task.from} to ${task.to} of ${task.file}`}
      <textarea
        class="mono"
        bind:value={() => typed[0], (text) => type(0, text)}
        rows={typed[0].split('\n').length}
        autocomplete="off"
        autocapitalize="off"
        spellcheck="false"></textarea>
    </label>
  {:else}
    {#each task.fields as field, index (index)}
      <label class="field">
        <span><Prose prose={field.caption} /></span>
        <NumberInput bind:value={() => typed[index], (text) => type(index, text)} format="hex" />
      </label>
    {/each}
  {/if}
  <ul aria-label="Goals">
    {#each quiz.goals as goal, index (index)}
      <li class:met={met[index]}>
        <span class="mark">
          {#if met[index]}<Icon name="check" />{/if}
        </span>
        <span>
          <Prose prose={goal.text} />
          <span class="visually-hidden">{met[index] ? '(met)' : '(not met)'}</span>
        </span>
      </li>
    {/each}
  </ul>
  {#snippet actions()}
    {#if changed || attempt.tries > 0}
      <button type="button" class="button quiet" onclick={startOver}>Start over</button>
    {/if}
  {/snippet}
</QuizCard>

<style>
  .code {
    width: 100%;
    min-width: 0;
  }

  textarea {
    box-sizing: border-box;
    width: 100%;
    padding: 0.5rem 0.6rem;
    background: var(--sunken);
    font-size: 0.75rem;
    font-weight: 400;
    line-height: 1.5;
    resize: vertical;
    field-sizing: content;
  }

  ul {
    display: grid;
    gap: 0.2rem;
    width: 100%;
    margin: 0.2rem 0;
    padding: 0;
    font-size: 0.9375rem;
    list-style: none;
  }

  li {
    display: flex;
    gap: 0.5rem;
    margin: 0;
    color: var(--muted);
    line-height: 1.45;
  }

  .mark {
    display: grid;
    flex: none;
    place-content: center;
    width: 1rem;
    height: 1rem;
    margin-top: 0.18rem;
    border: 1.5px dotted var(--muted);
    border-radius: 50%;
  }

  .met {
    color: var(--text);
  }

  .met .mark {
    border-color: transparent;
    color: var(--pass);
  }
</style>
