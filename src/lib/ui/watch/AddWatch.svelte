<!-- @component The line of the Watch panel in which a watch or a data breakpoint is typed. -->
<script lang="ts" module>
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import { addTyped, WATCH_KINDS, type WatchKind } from './watch-list';

  /** What was typed and not added. It stays while another panel is in front. */
  const drafts = new WeakMap<DebuggerView, { kind: WatchKind; text: string }>();
</script>

<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import { ExpressionError } from '../../exercise/expression/error';
  import { attempt } from '../../exercise/expression/evaluator';
  import Icon from '../shell/Icon.svelte';
  import { describeError } from './describe-error';
  import ExpressionField from './ExpressionField.svelte';

  interface Props {
    view: DebuggerView;
    /** It is given the place of the new watch in the list. */
    onadd: (index: number) => void;
    children: Snippet;
  }

  let { view, onadd, children }: Props = $props();
  const id = $props.id();
  const draft = $state(untrack(() => drafts.get(view)) ?? { kind: 'value' as WatchKind, text: '' });
  let error = $state<string>();

  $effect(() => void drafts.set(view, { ...draft }));

  function onsubmit(event: SubmitEvent & { currentTarget: HTMLFormElement }): void {
    event.preventDefault();
    const field = event.currentTarget.querySelector('input')!;
    field.focus();
    if (!draft.text.trim()) return;
    const added = attempt(() => addTyped(view, draft.kind, draft.text));
    if (added instanceof ExpressionError) {
      error = describeError(added);
      if (added.column > 0) field.setSelectionRange(added.column - 1, added.column - 1);
    } else {
      draft.text = '';
      onadd(added);
    }
  }
</script>

<form data-watch="watch:new" {onsubmit}>
  <select aria-label="What to add" bind:value={draft.kind} onchange={() => (error = undefined)}>
    {#each Object.entries(WATCH_KINDS) as [kind, { title }] (kind)}
      <option value={kind}>{title}</option>
    {/each}
  </select>
  <ExpressionField
    value={draft.text}
    program={view.session.program}
    label="Expression to add"
    placeholder={WATCH_KINDS[draft.kind].example}
    errorId={error && id}
    oninput={(text) => ([draft.text, error] = [text, undefined])}
  />
  <button class="button icon" aria-label="Add" title="Add (Enter)">
    <Icon name="plus" size={13} />
  </button>
  {@render children()}
</form>
{#if error}<p {id} role="alert">{error}</p>{/if}

<style>
  form {
    display: flex;
    gap: 0.3rem;
    padding: 0.15rem 0.4rem 0.2rem;
  }

  select {
    min-height: 1.5rem;
    padding: 0 0.15rem;
    font-size: inherit;
  }

  form :global(.button) {
    flex: none;
    min-height: 1.5rem;
  }

  p {
    margin: 0;
    padding: 0 0.75rem 0.2rem;
    color: var(--fail);
    line-height: 1.25;
  }
</style>
