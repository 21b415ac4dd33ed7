/** Chrome and Edge put a translation in a `font` element, which the site never uses. */
export const isTranslation = (node: Node): boolean => node.nodeName === 'FONT';
