import type { Reroute } from '@sveltejs/kit';

/** A host with no directory index, such as an LMS, opens a page as `page/index.html`. */
export const reroute: Reroute = ({ url }) => url.pathname.replace(/\/index\.html$/, '/');
