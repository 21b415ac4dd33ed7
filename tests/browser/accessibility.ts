import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';

/** What axe finds on the page as it stands, or in a part of it, one line for each element. */
export async function axeFindings(page: Page, part?: string) {
  const axe = new AxeBuilder({ page });
  // The legacy mode opens no second page, and so is faster.
  const { violations } = await (part ? axe.include(part) : axe)
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ target, failureSummary }) => `${page.url()}: ${id}: ${target} ${failureSummary}`),
  );
}
