/** What `cpu.shadow` holds back until the next instruction has run (SDM vol. 3, 6.8.3). */

/** Set by STI: maskable interrupts. */
export const SHADOW_INTERRUPTS = 1;
/** Set, with the other, by a load of SS: debug exceptions, NMI and SMI as well. */
export const SHADOW_DEBUG = 2;
