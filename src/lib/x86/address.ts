import { hex } from './hex';

/**
 * A linear or physical address, as an unsigned whole number. A JavaScript number holds 53 bits
 * exactly, which is enough for every physical address of x86.
 */
export type Address = number;

/** The number of linear addresses. */
export const ADDRESS_SPACE = 2 ** 32;

/** The linear address that a base and an offset give. It wraps at the end of the address space. */
export function linearAddress(base: Address, offset: number): Address {
  return (base + offset) >>> 0;
}

/** How every address is shown: eight hexadecimal digits, or more if it needs them. */
export function formatAddress(address: Address): string {
  return hex(address, 8);
}
