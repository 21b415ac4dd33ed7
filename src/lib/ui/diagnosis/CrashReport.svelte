<script lang="ts">
  import type { Diagnosis } from '../../diagnosis/report';
  import type { DebuggerView } from '../debugger/debugger-view.svelte';
  import CodeText from '../shell/CodeText.svelte';
  import Icon from '../shell/Icon.svelte';
  import { sitePath } from '../shell/site-path';
  import LineLink from './LineLink.svelte';
  import Writers from './Writers.svelte';

  let {
    view,
    diagnosis,
    onclose,
  }: { view: DebuggerView; diagnosis: Diagnosis; onclose: () => void } = $props();
  const { chain, findings } = $derived(diagnosis);
  const title = $derived(chain.length > 0 ? 'Why it crashed' : 'Likely mistakes');
</script>

<section class="card" aria-label={title}>
  <div class="head">
    <h2>{title}</h2>
    <button class="button quiet small" onclick={onclose}>
      <Icon name="close" size={13} /> Close
    </button>
  </div>
  <div class="report">
    {#each findings as { message, source, related, step }, index (index)}
      <div class="finding" class:first={index === 0}>
        <p>
          {#if index === 0 && chain.length > 0}<strong>Look here first.</strong>{/if}
          <CodeText text={message} />
        </p>
        <LineLink {view} {source} {step} />
        {#if related.length > 0}<span class="muted also">See also</span>{/if}
        {#each related as line, at (at)}<LineLink {view} source={line} />{/each}
      </div>
    {:else}
      {#if chain.length === 0}<p class="muted">
          Nothing in the run so far looks like a mistake.
        </p>{/if}
    {/each}
    {#if chain.length > 0}
      <h3>What the processor did</h3>
      <ol>
        {#each chain as link, index (index)}
          <li>
            <span class="badge fail mono">{link.title}</span>
            <div>
              <p><CodeText text={link.message} /></p>
              {#if link.errorCodeMeaning}<p class="muted">
                  Error code: {link.errorCodeMeaning}
                </p>{/if}
              <p class="links">
                {#if index === 0}<LineLink {view} source={link.source} step={link.step} />{/if}
                {#if link.rule}<a href={sitePath(`/reference/rules/#${link.rule}`)}>
                    the rule
                  </a>{/if}
              </p>
              {#each link.causes as { what, writers }, at (at)}
                <details open={index === 0 && at === 0}>
                  <summary><span class="muted">Who made</span> {what}</summary>
                  <Writers {view} {writers} />
                </details>
              {/each}
            </div>
          </li>
        {/each}
      </ol>
    {/if}
  </div>
</section>

<style>
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    padding: 0;
    font-size: 0.8125rem;
    container-type: inline-size;
  }

  .head {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding: 0.6rem 0.5rem 0.5rem 1rem;
  }

  h2 {
    font-size: 1rem;
  }

  h3 {
    margin: 1rem 0 0.6rem;
    color: var(--muted);
    font-size: inherit;
    font-weight: 500;
    letter-spacing: 0;
  }

  .report {
    padding: 0 1rem 1rem;
    overflow: auto;
  }

  p {
    margin: 0;
  }

  .finding {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 0.6rem;
    margin-bottom: 0.4rem;
    padding: 0.55rem 0.8rem 0.3rem;
    border-radius: var(--radius-small);
    background: var(--sunken);
  }

  .finding p {
    width: 100%;
  }

  .first {
    background: var(--warn-soft);
    font-size: 0.875rem;
  }

  .also,
  a {
    font-size: 0.75rem;
  }

  .links {
    display: flex;
    gap: 0.6rem;
  }

  a {
    display: inline-block;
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
    gap: 0.2rem 0.9rem;
    padding-bottom: 0.8rem;
  }

  summary {
    line-height: 1.5rem;
    cursor: pointer;
  }

  @container (width >= 30rem) {
    li {
      grid-template-columns: 5.75rem minmax(0, 1fr);
    }

    .badge {
      width: 100%;
      text-align: center;
    }

    li:not(:last-child)::after {
      position: absolute;
      inset: 1.5rem auto 0.25rem 2.875rem;
      border-left: 1px solid var(--fail);
      content: '';
    }
  }
</style>
