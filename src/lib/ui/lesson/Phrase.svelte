<!-- @component Words that act on the machine. A button element could not wrap with its sentence. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { useMachine } from '../debugger/context';
  import { isLit } from '../debugger/highlight';

  interface Props {
    key: string | undefined;
    /** A colour of the theme. */
    tone?: string;
    action?: boolean;
    onpress: () => void;
    element?: Element;
    children: Snippet;
  }

  let {
    key,
    tone = 'text',
    action = false,
    onpress,
    element = $bindable(),
    children,
  }: Props = $props();
  const view = useMachine();
  const light = (): void => void (view.highlight = key);
  const dim = (): void => void (view.highlight = undefined);

  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    onpress();
  }
</script>

<span
  bind:this={element}
  class:action
  class:lit={isLit(key, view.highlight)}
  style:--tone="var(--{tone})"
  role="button"
  tabindex="0"
  data-key={key}
  onpointerenter={light}
  onpointerleave={({ currentTarget }) => currentTarget.matches(':focus') || dim()}
  onfocus={light}
  onblur={dim}
  onclick={onpress}
  {onkeydown}
>
  {@render children()}
</span>

<style>
  span {
    border-radius: 3px;
    color: var(--tone);
    font-weight: 600;
    text-decoration: underline 1.5px color-mix(in srgb, var(--tone) 45%, transparent);
    text-underline-offset: 0.22em;
    cursor: pointer;
    box-decoration-break: clone;
    transition:
      background-color 0.12s,
      box-shadow 0.12s;
  }

  .lit {
    background: var(--lit);
    box-shadow: 0 0 0 3px var(--lit);
  }

  .action {
    display: inline-block;
    padding: 0 0.45em;
    line-height: 1.5;
    border-radius: 5px;
    background: var(--sunken);
    box-shadow: inset 0 0 0 1px var(--line-strong);
    font-size: 0.94em;
    text-decoration: none;
  }

  .action:is(:hover, .lit) {
    background: var(--lit);
    box-shadow: inset 0 0 0 1px var(--focus);
  }

  .action::before {
    display: inline-block;
    width: 0.5em;
    height: 0.6em;
    margin-right: 0.35em;
    background: currentColor;
    clip-path: polygon(0 0, 100% 50%, 0 100%);
    content: '';
  }
</style>
