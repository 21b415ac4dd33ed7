<script lang="ts">
  import Embed from '$lib/ui/classroom/embed/Embed.svelte';
  import PageHead from '$lib/ui/shell/PageHead.svelte';
</script>

<PageHead title="Embedded machine" />
<Embed />
