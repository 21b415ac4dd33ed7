<script lang="ts">
  import type { Finding } from '../../diagnosis/report';
  import Icon from '../shell/Icon.svelte';

  let { confidence }: Pick<Finding, 'confidence'> = $props();
</script>

{#if confidence === 'confirmed'}
  <span class="badge pass"><Icon name="check" size={12} /> Confirmed</span>
{:else}
  <span class="badge possible"><b aria-hidden="true">?</b> Possible</span>
{/if}

<style>
  span {
    display: inline-flex;
    align-items: center;
    gap: 0.25rem;
    border: 1px solid;
    line-height: 1.35;
  }

  .possible {
    border-style: dashed;
    background: none;
    color: var(--warn);
  }
</style>
