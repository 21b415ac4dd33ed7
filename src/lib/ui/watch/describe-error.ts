import type { ExpressionError } from '../../exercise/expression/error';

export function describeError({ column, message }: ExpressionError): string {
  return column > 1 ? `Column ${column}: ${message}` : message;
}
