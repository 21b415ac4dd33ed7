Call gate: A descriptor that holds an entry point, as a code selector and an offset. A far CALL through it may enter a more privileged ring.
