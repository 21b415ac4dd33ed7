/** Finds the type that a word names, and reads types in declarations. */
import { fail } from '../diagnostics';
import type { TasmCursor } from './cursor';
import type { Pass } from './pass';
import { BUILT_IN_TYPES, FAR, NEAR, typeOfSize, type DataType } from './types';

function pointerType(pass: Pass, far = false): DataType {
  return typeOfSize(pass.bits / 8 + (far ? 2 : 0));
}

/** The type that a word names, built in or the program's own. */
export function typeNamed(pass: Pass, key: string): DataType | undefined {
  const meaning = pass.symbols.find(key)?.meaning;
  if (meaning) return meaning.kind === 'type' ? meaning.type : undefined;
  if (key === 'proc') return pass.model?.farCode ? FAR : NEAR;
  if (key === 'codeptr') return pointerType(pass, pass.model?.farCode);
  return key === 'dataptr' ? pointerType(pass, pass.model?.farData) : BUILT_IN_TYPES.get(key);
}

/** Reads a type as LABEL, ARG and TYPEDEF take it: `WORD`, `descriptor` or `FAR PTR BYTE`. */
export function readType(pass: Pass, cursor: TasmCursor): DataType {
  const distance =
    cursor.key(1) === 'ptr' ? typeNamed(pass, cursor.name().key)?.distance : undefined;
  if (cursor.accept('ptr')) {
    while (cursor.peek()?.kind === 'name') cursor.index++;
    return pointerType(pass, distance ? distance === 'far' : pass.model?.farData);
  }
  const name = cursor.name('type');
  const fix = 'Use BYTE, WORD, DWORD, FWORD, QWORD, TBYTE, NEAR, FAR or the name of a structure.';
  return typeNamed(pass, name.key) ?? fail(`${name.text} is not a type`, name, fix);
}
