<script lang="ts">
  import Mark from '$lib/ui/classroom/mark/Mark.svelte';
  import InstructorPage from '$lib/ui/classroom/InstructorPage.svelte';
</script>

<InstructorPage tool="mark"><Mark /></InstructorPage>
