<!-- @component Says whose work a change would affect, and asks whether to make it. -->
<script lang="ts">
  import { groupBy } from '$lib/base/lists';
  import type { Student } from '$lib/exercise/classroom/assignment';
  import { describeEffects, effectsKey } from '$lib/exercise/classroom/changes';

  import { titleOf } from './catalogue';
  import type { ChangeGuard } from './change-guard.svelte';

  let { guard }: { guard: ChangeGuard } = $props();
  const groups = $derived([...groupBy(guard.affected, ({ effects }) => effectsKey(effects))]);

  function nameOf({ id, name, number }: Student): string {
    if (!id) return `Number ${number}`;
    return name && name !== id ? `${name} (${id})` : id;
  }
</script>

{#if groups.length > 0}
  <div class="notice warn stack" role="alert" aria-label="A change that affects students">
    <p>
      <strong>If the class has begun, this change affects these students’ work.</strong>
      It is not saved, and not in the link, until you make it.
    </p>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <ul tabindex="0" aria-label="Affected students">
      {#each groups as [key, group] (key)}
        <li>
          <strong>{group.map(({ student }) => nameOf(student)).join('; ')}.</strong>
          {describeEffects(group[0].effects, titleOf).join(' ')}
        </li>
      {/each}
    </ul>
    <div class="cluster">
      <button class="button small primary" onclick={() => guard.undo()}>Undo the change</button>
      <button class="button small" onclick={() => guard.accept()}>Make the change</button>
    </div>
  </div>
{/if}

<style>
  .notice {
    position: sticky;
    bottom: 0.5rem;
    z-index: 5;
    gap: 0.4rem;
    box-shadow:
      0 0 0 1px,
      0 0.25rem 1rem #0003;
    overflow-wrap: anywhere;
  }

  ul {
    max-height: 6.5rem;
    margin: 0;
    padding-left: 1.1rem;
    overflow: auto;
    color: var(--text);
  }

  li strong {
    font-weight: 500;
  }
</style>
