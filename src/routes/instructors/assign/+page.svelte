<script lang="ts">
  import Assign from '$lib/ui/classroom/assign/Assign.svelte';
  import InstructorPage from '$lib/ui/classroom/InstructorPage.svelte';
</script>

<InstructorPage tool="assign"><Assign /></InstructorPage>
