<script lang="ts">
  import PageHead from '$lib/ui/shell/PageHead.svelte';
  import Workbench from '$lib/ui/workbench/Workbench.svelte';
</script>

<PageHead
  title="Workbench"
  description="Drop in your own TASM, MASM or NASM program, and step through it on an exact x86 machine."
/>
<Workbench />
