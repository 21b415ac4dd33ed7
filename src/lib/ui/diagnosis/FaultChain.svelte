<!-- @component The exceptions from the first fault to the shutdown, with the writes behind each. -->
<script lang="ts">
  import type { ChainLink } from '../../diagnosis/report';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import CodeText from '../shell/CodeText.svelte';
  import { sitePath } from '../shell/site-path';
  import LineLink from './LineLink.svelte';
  import Writers from './Writers.svelte';

  let { view, chain }: { view: DebuggerView; chain: readonly ChainLink[] } = $props();
</script>

<ol>
  {#each chain as link, index (index)}
    <li>
      <span class="badge fail mono">{link.title}</span>
      <div>
        <p><CodeText text={link.message} /></p>
        {#if link.errorCodeMeaning}<p class="muted">Error code: {link.errorCodeMeaning}</p>{/if}
        <p class="links">
          {#if index === 0}<LineLink {view} source={link.source} step={link.step} />{/if}
          {#if link.rule}<a href={sitePath(`/reference/rules/#${link.rule}`)}>the rule</a>{/if}
        </p>
        {#each link.causes as { what, writers }, at (at)}
          <details open={index === 0 && at === 0}>
            <summary><span class="muted">Where this came from:</span> {what}</summary>
            <Writers {view} {writers} />
          </details>
        {/each}
      </div>
    </li>
  {/each}
</ol>

<style>
  p {
    margin: 0;
  }

  .links {
    display: flex;
    gap: 0.6rem;
  }

  a {
    font-size: 0.75rem;
    line-height: 1.5rem;
  }

  ol {
    margin: 0;
    padding: 0;
    list-style: none;
  }

  li {
    position: relative;
    display: grid;
    align-items: start;
    justify-items: start;
    gap: 0.2rem 0.75rem;
    padding-bottom: 0.8rem;
  }

  summary {
    line-height: 1.5rem;
    cursor: pointer;
  }

  @container (width >= 30rem) {
    li {
      grid-template-columns: var(--label-width) minmax(0, 1fr);
    }

    .badge {
      width: 100%;
      text-align: center;
    }

    li:not(:last-child)::after {
      position: absolute;
      inset: 1.5rem auto 0.25rem calc(var(--label-width) / 2);
      border-left: 1px solid var(--fail);
      content: '';
    }
  }
</style>
