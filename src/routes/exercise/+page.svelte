<script lang="ts">
  import FromLink from '$lib/ui/classroom/student/FromLink.svelte';
  import PageHead from '$lib/ui/shell/PageHead.svelte';
</script>

<PageHead title="Assignment" description="Open an assignment from your instructor." />
<FromLink />
