Frame: A piece of physical memory that can hold one page. It starts on a multiple of its size.
Page: A piece of the linear address space, usually 4 KB, that is mapped and protected as a whole.
Page directory: The table at which a page walk starts. Each of its 1,024 entries covers 4 MB of linear addresses, and CR3 says where it is.
Page table: A table of 1,024 entries, each of which gives the frame and the rights of one 4 KB page.
Physical address: The address that goes out to memory, after every translation.
