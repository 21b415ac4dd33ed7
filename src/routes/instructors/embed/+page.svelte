<script lang="ts">
  import Snippet from '$lib/ui/classroom/embed/Snippet.svelte';
  import InstructorPage from '$lib/ui/classroom/InstructorPage.svelte';
</script>

<InstructorPage tool="embed"><Snippet /></InstructorPage>
