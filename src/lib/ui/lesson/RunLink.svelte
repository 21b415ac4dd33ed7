<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Goal } from '../../debugger/goals';
  import { useMachine } from '../debugger/context';
  import { lineKey } from '../debugger/highlight';
  import { prosePlaces } from '../present/places';
  import { lineRange } from './line-range';
  import Phrase from './Phrase.svelte';

  interface Props {
    goal: Goal;
    visit: number;
    /** Whether to run the instruction there too. */
    after: boolean;
    children: Snippet;
  }

  let { goal, visit, after, children }: Props = $props();
  const view = useMachine();
  const range = $derived(goal.kind === 'label' && lineRange(view.session.program, goal.label));
  let element = $state<Element>();

  $effect(() => {
    if (!element) return;
    const place = { view, goal, visit, after, element };
    prosePlaces.add(place);
    return () => prosePlaces.delete(place);
  });

  async function run(): Promise<void> {
    view.reveal(goal.kind === 'end' ? 'machine' : 'code');
    if ((await view.goTo(goal, visit)) && after) view.step(false);
  }
</script>

<Phrase
  bind:element
  action
  key={range ? lineKey(view.session.program, range) : undefined}
  onpress={run}
  {children}
/>
