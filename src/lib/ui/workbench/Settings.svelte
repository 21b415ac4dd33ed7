<script lang="ts">
  import type { Workspace } from './workspace.svelte';
  import { chooseMain } from './project/changes';
  import { decodedSourceOf } from './project/file-text';
  import { KIND_NAMES } from './project/outputs';
  import type { Project } from './project/project';

  type Key = 'dialect' | 'kind' | 'strings' | 'codePage' | 'disk';

  let { workspace }: { workspace: Workspace } = $props();
  const { project, built } = $derived(workspace);
  const disks = $derived(
    project.files
      .filter((file) => file.name === project.disk || !decodedSourceOf(file))
      .map(({ name }) => [name, name]),
  );

  function set(key: keyof Project, value: string): void {
    workspace.change({ ...project, [key]: value || undefined });
    if (key === 'codePage') workspace.showCodePage();
  }

  const detected = (key: Key, name?: string): string =>
    name && !project[key] ? `Detected: ${name}` : 'Detect';
</script>

{#snippet choice(title: string, key: Key, unset: string, options: string[][])}
  <label>
    {title}
    <select value={project[key] ?? ''} onchange={(event) => set(key, event.currentTarget.value)}>
      <option value="">{unset}</option>
      {#each options as [value, name] (value)}<option {value}>{name}</option>{/each}
    </select>
  </label>
{/snippet}

<div class="settings">
  <label>
    Main file
    <select
      value={project.main}
      onchange={({ currentTarget }) => {
        workspace.change(chooseMain(project, currentTarget.value));
        workspace.chosenFile = currentTarget.value;
      }}
    >
      {#each project.files as { name } (name)}<option>{name}</option>{/each}
    </select>
  </label>
  {@render choice('Dialect', 'dialect', detected('dialect', built?.dialect.toUpperCase()), [
    ['nasm', 'NASM'],
    ['tasm', 'TASM or MASM'],
  ])}
  {@render choice(
    'Kind',
    'kind',
    detected('kind', built?.program && KIND_NAMES[built.program.kind]),
    Object.entries(KIND_NAMES),
  )}
  {@render choice('Non-ASCII strings', 'strings', 'By dialect', [
    ['screen', 'For the screen'],
    ['saved', 'As in the file'],
  ])}
  {@render choice(
    'Screen code page',
    'codePage',
    detected('codePage', workspace.loaded?.view.codePage.toUpperCase()),
    [
      ['cp437', 'CP437 (Western)'],
      ['cp866', 'CP866 (Cyrillic)'],
    ],
  )}
  {@render choice('ATA disk', 'disk', disks.length ? 'None' : 'None: add an image', disks)}
  <label>
    Keys to type
    <input
      class="mono"
      placeholder="y\n"
      value={project.keys ?? ''}
      onchange={({ currentTarget }) => set('keys', currentTarget.value)}
    />
  </label>
</div>

<style>
  .settings {
    display: grid;
    gap: 0.4rem;
    width: min(22rem, 100vw - 1.25rem);
    padding: 0.8rem;
  }

  label {
    display: grid;
    grid-template-columns: 7.5rem minmax(0, 1fr);
    align-items: center;
    gap: 0.5rem;
  }

  select,
  input {
    font-size: inherit;
  }
</style>
