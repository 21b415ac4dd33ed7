import type { ExceptionInfo } from '../../x86/exceptions';

export const EXCEPTION_TYPE_NAMES: Readonly<Record<ExceptionInfo['type'], string>> = {
  fault: 'fault',
  trap: 'trap',
  'fault-or-trap': 'fault or trap',
  abort: 'abort',
  interrupt: 'interrupt',
};
