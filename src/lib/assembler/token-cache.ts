const MOST_LINES = 20_000;
const LONGEST_LINE = 200;

/**
 * Makes a lexer remember the tokens of the lines that it has seen. Macros make the same lines in
 * every pass, and an edit leaves most lines as they were. The tokens are shared, so never change one.
 */
export function cachingTokens<Tokens>(
  tokenize: (line: string) => Tokens,
): (line: string) => Tokens {
  const known = new Map<string, Tokens>();
  return (line) => {
    if (line.length > LONGEST_LINE) return tokenize(line);
    let tokens = known.get(line);
    if (tokens === undefined) {
      if (known.size >= MOST_LINES) known.clear();
      known.set(line, (tokens = tokenize(line)));
    }
    return tokens;
  };
}
