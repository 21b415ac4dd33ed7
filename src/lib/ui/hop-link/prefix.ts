/** The fragment of every link to a hop starts with this, and goes on with its version. */
export const HOP_LINK_PREFIX = '#hop-link=';
