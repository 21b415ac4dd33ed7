<script lang="ts">
  import { onMount, tick } from 'svelte';
  import { PRACTICE_KINDS, type PracticeKind } from '$lib/exercise/practice/kinds';
  import PracticeProblem from '$lib/ui/practice/PracticeProblem.svelte';
  import PageHead from '$lib/ui/shell/PageHead.svelte';
  import { sitePath } from '$lib/ui/shell/site-path';

  const description =
    'As many problems as you like. Each is a small program that the machine writes and runs, so it can show you the answer step by step.';
  const SEEDS = 1_000_000;

  /** The fragment, as in #load/4711, names the problem, so that it can be shared and gone back to. */
  let fragment = $state('');
  let score = $state({ right: 0, tried: 0 });
  let heading = $state<HTMLElement>();
  const [id, seed = '1'] = $derived(fragment.slice(1).split('/'));
  const kind = $derived(PRACTICE_KINDS.find((each) => each.id === id));

  onMount(() => {
    fragment = location.hash;
  });

  function open(next: PracticeKind): void {
    if (next !== id) score = { right: 0, tried: 0 };
    location.hash = `${next}/${Math.floor(Math.random() * SEEDS)}`;
  }

  async function onhashchange(): Promise<void> {
    fragment = location.hash;
    await tick();
    heading?.focus();
  }
</script>

<svelte:window {onhashchange} />
<PageHead title="Practice" {description} />

{#if kind}
  {#key fragment}
    <PracticeProblem
      kind={kind.id}
      {seed}
      onfirstanswer={({ result }) =>
        (score = { right: score.right + Number(result === 'right'), tried: score.tried + 1 })}
    >
      {#snippet header()}
        <p class="eyebrow">
          <button class="link" onclick={() => (location.hash = '')}>Practice</button> · problem {seed}
        </p>
        <h1 tabindex="-1" bind:this={heading}>{kind.title}</h1>
      {/snippet}
      {#snippet footer()}
        <p class="onward">
          <button class="button" onclick={() => open(kind.id)}>Another problem</button>
          <a href={sitePath(`/course/${kind.lesson}/`)}>Read the lesson</a>
        </p>
        {#if score.tried > 0}
          <p class="muted">{score.right} of {score.tried} right at the first try.</p>
        {/if}
      {/snippet}
    </PracticeProblem>
  {/key}
{:else}
  <div class="page">
    <h1 tabindex="-1" bind:this={heading}>Practice</h1>
    <p class="lead">{description}</p>
    {#if id}<p class="notice">This link names a kind of problem, “{id}”, that is not here.</p>{/if}
    <ul class="kinds plain-list">
      {#each PRACTICE_KINDS as { id: each, title, sample } (each)}
        <li>
          <button class="card" onclick={() => open(each)}>
            <strong>{title}</strong>
            <span class="mono muted">{sample}</span>
          </button>
        </li>
      {/each}
    </ul>
  </div>
{/if}

<style>
  h1 {
    outline: none;
  }

  .kinds {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(19rem, 100%), 1fr));
    gap: 0.75rem;
    margin: 2rem 0;
  }

  .kinds button {
    display: grid;
    gap: 0.25rem;
    width: 100%;
    height: 100%;
    text-align: left;
  }

  .kinds button:hover {
    border-color: var(--line-strong);
  }

  .kinds span {
    font-size: 0.8125rem;
  }

  .onward {
    display: flex;
    align-items: center;
    gap: 1rem;
  }
</style>
