<script lang="ts">
  import InstructorPage from '$lib/ui/classroom/InstructorPage.svelte';
  import Write from '$lib/ui/classroom/write/Write.svelte';
</script>

<InstructorPage tool="write"><Write /></InstructorPage>
