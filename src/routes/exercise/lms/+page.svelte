<script lang="ts">
  import FromPackage from '$lib/ui/classroom/student/FromPackage.svelte';
  import PageHead from '$lib/ui/shell/PageHead.svelte';
</script>

<PageHead title="Assignment" />
<FromPackage />
