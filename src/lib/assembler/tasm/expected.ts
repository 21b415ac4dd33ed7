/** What a syntax error calls each thing that the parser may expect next. */
export const TASM_EXPECTED = {
  attribute: 'an attribute',
  colon: 'a colon',
  comma: 'a comma',
  dot: 'a dot',
  'end-of-line': 'the end of the line',
  'field-name': 'the name of a field',
  initialiser: 'values between < and >',
  instruction: 'an instruction',
  'macro-name': 'the name of a macro',
  'macro-tag': 'a macro tag',
  name: 'a name',
  number: 'a number',
  operand: 'a number, a name or a register',
  operator: 'an operator',
  'parameter-name': 'the name of a parameter',
  'record-or-field': 'a record or one of its fields',
  register: 'a register',
  'segment-register': 'a segment register',
  sign: 'a sign',
  string: 'a string',
  type: 'a type such as BYTE or WORD',
};

export type TasmExpected = keyof typeof TASM_EXPECTED;
