/** Assembly errors, shutdown, the step limit or failed checks. */
export const EXIT_FAILURE = 1;
export const EXIT_USAGE = 2;

/** The command line asks for something that cannot be done. Ends the command with EXIT_USAGE. */
export class UsageError extends Error {}
