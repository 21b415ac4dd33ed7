GDT: The global descriptor table. It holds the descriptors that every program shares, eight bytes each, and the register GDTR says where it is.
Linear address: A segment's base plus an offset. With paging off, it is also the physical address.
PE: The protection-enable bit, bit 0 of CR0. While it is set, a segment register is loaded from a descriptor.
