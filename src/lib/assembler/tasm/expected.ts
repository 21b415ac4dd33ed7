/** What a syntax error says for each thing that the parser may expect next. */
export const TASM_EXPECTED = {
  attribute: 'expected an attribute',
  colon: 'expected a colon',
  comma: 'expected a comma',
  dot: 'expected a dot',
  'end-of-line': 'expected the end of the line',
  'field-name': 'expected the name of a field',
  initialiser: 'expected values between < and >',
  instruction: 'expected an instruction',
  'macro-name': 'expected the name of a macro',
  'macro-tag': 'expected a macro tag',
  name: 'expected a name',
  number: 'expected a number',
  operand: 'expected a number, a name or a register',
  operator: 'expected an operator',
  'parameter-name': 'expected the name of a parameter',
  'record-or-field': 'expected a record or one of its fields',
  register: 'expected a register',
  'segment-register': 'expected a segment register',
  sign: 'expected a sign',
  string: 'expected a string',
  type: 'expected a type such as BYTE or WORD',
};

export type TasmExpected = keyof typeof TASM_EXPECTED;
