/** `npm test` has to be quick, so it leaves the longest tests to `npm run test:full`. */
export const IS_FULL_RUN = process.env.npm_lifecycle_event === 'test:full';
