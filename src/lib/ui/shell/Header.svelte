<script lang="ts">
  import { afterNavigate } from '$app/navigation';
  import { page } from '$app/state';
  import SearchButton from '../search/SearchButton.svelte';
  import Icon from './Icon.svelte';
  import { writePreference } from '../storage/preferences';
  import { SECTIONS } from './sections';
  import { sitePath } from './site-path';

  let menuOpen = $state(false);
  afterNavigate(() => (menuOpen = false));

  function switchTheme(): void {
    const { dataset } = document.documentElement;
    const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
    dataset.theme = (dataset.theme ?? system) === 'dark' ? 'light' : 'dark';
    writePreference('theme', dataset.theme);
  }
</script>

<header class="no-print">
  <a class="skip button primary" href="#main">Skip to the content</a>
  <a class="brand" href={sitePath('/')}>
    <svg viewBox="0 0 20 20" width="20" height="20" aria-hidden="true">
      <circle cx="10" cy="10" r="8.75" stroke="var(--ring3)" />
      <circle cx="10" cy="10" r="5.25" stroke="var(--ring1)" />
      <circle cx="10" cy="10" r="1.5" stroke="var(--ring0)" fill="var(--ring0)" />
    </svg>
    Ringside
  </a>
  <nav id="sections" aria-label="Site" class:open={menuOpen}>
    {#each SECTIONS as { title, path } (path)}
      <a
        href={sitePath(path)}
        aria-current={`${page.route.id}/`.startsWith(path) ? 'true' : undefined}
      >
        {title}
      </a>
    {/each}
  </nav>
  <div class="tools">
    <SearchButton />
    <button class="button quiet icon" aria-label="Switch light and dark" onclick={switchTheme}>
      <Icon name="theme" />
    </button>
    <button
      class="button quiet icon menu"
      aria-label="Menu"
      aria-controls="sections"
      aria-expanded={menuOpen}
      onclick={() => (menuOpen = !menuOpen)}
    >
      <Icon name={menuOpen ? 'close' : 'menu'} />
    </button>
  </div>
</header>

<style>
  header {
    position: sticky;
    top: 0;
    z-index: 20;
    display: flex;
    align-items: center;
    gap: 1.25rem;
    /* A page with a machine may take the rest of the width, or all of it. */
    width: var(--header-width, auto);
    height: var(--header-height);
    padding: 0 0.5rem 0 clamp(1rem, 3.5vw - 1.5rem, 2.75rem);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
    visibility: var(--header-visibility, visible);
    container-type: inline-size;
  }

  .skip {
    position: absolute;
  }

  .skip:not(:focus) {
    translate: 0 -4rem;
  }

  .brand {
    display: flex;
    align-items: center;
    gap: 0.45rem;
    min-width: 6.25rem;
    color: var(--text);
    font-weight: 600;
    letter-spacing: -0.02em;
    text-decoration: none;
  }

  svg {
    fill: none;
    stroke-width: 1.75;
  }

  nav {
    display: flex;
  }

  nav a {
    padding: 0.35rem 0.7rem;
    border-radius: var(--radius-small);
    color: var(--muted);
    font-size: 0.875rem;
    text-decoration: none;
    white-space: nowrap;
  }

  nav a:hover {
    background: var(--hover);
  }

  nav a[aria-current] {
    color: var(--text);
    font-weight: 500;
  }

  .tools {
    display: flex;
    gap: 0.125rem;
    margin-left: auto;
  }

  .menu {
    display: none;
  }

  @container (width < 56rem) {
    .menu {
      display: inline-flex;
    }

    nav {
      position: absolute;
      inset: 100% 0 auto;
      display: none;
      flex-direction: column;
      padding: 0.5rem;
      background: var(--raised);
      box-shadow: var(--shadow);
    }

    nav.open {
      display: flex;
    }

    nav a {
      padding: 0.65rem 0.7rem;
      font-size: 1rem;
    }
  }
</style>
