<!-- @component What every quiz has: the question, a Check button, the verdict and what to do next. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Icon from '$lib/ui/shell/Icon.svelte';
  import Prose from './Prose.svelte';
  import type { QuizAttempt } from './quiz-attempt.svelte';

  interface Props {
    title: string;
    attempt: QuizAttempt;
    /** The controls, which get the id of the question. */
    children: Snippet<[string]>;
    /** Buttons to stand beside Check. */
    actions?: Snippet;
    oncheck: () => void;
    /** Fills in the right answer. */
    onreveal: () => void;
    onwatch?: () => void;
  }

  let { title, attempt, children, actions, oncheck, onreveal, onwatch }: Props = $props();
  const question = $props.id();
  const verdict = $derived(attempt.verdict);
  const HEADINGS = {
    right: 'Right.',
    wrong: 'Not yet.',
    unreadable: 'That did not count as a try.',
  };
  let check: HTMLButtonElement;

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    oncheck();
  }

  function reveal(): void {
    attempt.reveal();
    onreveal();
    check.focus();
    oncheck();
  }
</script>

<form class="quiz card" data-result={verdict?.result} data-attempts={attempt.tries} {onsubmit}>
  <p id={question}><strong>{title}.</strong> <Prose prose={attempt.quiz.ask} /></p>
  <div class="controls">
    {@render children(question)}
    <button class="button primary" bind:this={check}>Check</button>
    {@render actions?.()}
  </div>
  <div role="status">
    {#if verdict}
      {#key verdict}
        <p class="verdict {verdict.result}">
          <strong>
            {#if verdict.result !== 'unreadable'}
              <Icon name={verdict.result === 'right' ? 'check' : 'close'} />
            {/if}
            {HEADINGS[verdict.result]}
          </strong>
          <Prose prose={verdict.message} />
        </p>
      {/key}
    {/if}
  </div>
  {#if attempt.tries > 0}
    <div class="next">
      <button type="button" class="button small" onclick={onwatch ?? (() => attempt.watch())}>
        <Icon name="play" />
        {onwatch ? 'Watch your version run' : 'Watch the machine do it'}
      </button>
      {#if attempt.mayReveal}
        <button type="button" class="button small quiet" onclick={reveal}>Show the answer</button>
      {/if}
    </div>
  {/if}
</form>

<style>
  .quiz {
    margin: 1.25rem 0;
    break-inside: avoid;
    transition: border-color 0.2s;
  }

  .quiz[data-result='right'] {
    border-color: var(--pass);
  }

  .quiz p {
    margin: 0;
  }

  .controls,
  .next {
    display: flex;
    flex-wrap: wrap;
    align-items: end;
    gap: 0.5rem;
    margin-top: 0.75rem;
  }

  .quiz .verdict {
    margin-top: 0.75rem;
    font-size: 0.9375rem;
    overflow-wrap: anywhere;
  }

  .verdict > strong :global(svg) {
    display: inline;
    vertical-align: -0.15em;
  }

  .right > strong {
    color: var(--pass);
  }

  .wrong > strong {
    color: var(--fail);
  }

  .unreadable > strong {
    color: var(--warn);
  }

  @media (prefers-reduced-motion: no-preference) {
    .verdict {
      animation: arrive 0.2s ease-out;
    }
  }

  @keyframes arrive {
    from {
      translate: 0 -0.3rem;
    }
  }
</style>
