<script lang="ts">
  import { progress } from '$lib/ui/course/progress.svelte';
  import { progressId } from '$lib/ui/lab/lab-entry';
  import Lab from '$lib/ui/lab/Lab.svelte';
  import PageHead from '$lib/ui/shell/PageHead.svelte';
  import { sitePath } from '$lib/ui/shell/site-path';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
  const { lab, number } = $derived(data);
</script>

<PageHead title={lab.title} description={lab.summary} />
{#key lab.name}
  <Lab
    {lab}
    storageKey="lab:{lab.name}"
    onchecked={({ report }) => report.passed && progress.setDone(progressId(lab.name), true)}
  >
    {#snippet eyebrow()}<a href={sitePath('/labs/')}>Labs</a> · lab {number}{/snippet}
  </Lab>
{/key}
