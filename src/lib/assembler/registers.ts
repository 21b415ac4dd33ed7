/** The registers that source text can name. */
export type RegisterClass = 'general' | 'segment' | 'control' | 'debug' | 'test' | 'x87' | 'mmx';

export interface Register {
  readonly name: string;
  readonly class: RegisterClass;
  /** Its number in an instruction's encoding. */
  readonly index: number;
  /** Its size in bytes. */
  readonly size: number;
}

function bank(registerClass: RegisterClass, size: number, names: string): Register[] {
  const list = names.includes(' ')
    ? names.split(' ')
    : Array.from({ length: 8 }, (_, index) => names + index);
  return list.map((name, index) => ({ name, class: registerClass, index, size }));
}

const ALL = [
  ...bank('general', 1, 'al cl dl bl ah ch dh bh'),
  ...bank('general', 2, 'ax cx dx bx sp bp si di'),
  ...bank('general', 4, 'eax ecx edx ebx esp ebp esi edi'),
  ...bank('segment', 2, 'es cs ss ds fs gs segr6 segr7'),
  ...bank('control', 4, 'cr'),
  ...bank('debug', 4, 'dr'),
  ...bank('test', 4, 'tr'),
  ...bank('x87', 10, 'st'),
  ...bank('mmx', 8, 'mm'),
];

/** ESP's number in an encoding. In a SIB byte's index field, this number means "no index". */
export const ESP_INDEX = 4;

/** The keys are in lower case. There is one object for each register, so `===` compares them. */
export const REGISTERS_BY_NAME: ReadonlyMap<string, Register> = new Map(
  ALL.map((r) => [r.name, r]),
);

/** The name of the register with this number. `size` is needed only for a general register. */
export function nameOfRegister(registerClass: RegisterClass, index: number, size?: number): string {
  const found = ALL.find(
    (r) => r.class === registerClass && r.index === index && (size ?? r.size) === r.size,
  );
  return found?.name ?? '?';
}
