; NASM. The interrupt controllers and the timer, for a program that includes flat.inc.

MASTER          equ 0x20                ; commands; the mask is at the next port
SLAVE           equ 0xA0
END_OF_INTERRUPT equ 0x20

; send port, byte, byte ...: changes AL.
%macro send 2-*
%define %%port %1
%rep %0 - 1
        mov  al, %2
        out  %%port, al
%rotate 1
%endrep
%endmacro

; remap_irqs vector: gives IRQs 0 to 15 the vectors from there on, and masks them all. Changes AL.
%macro remap_irqs 1
        send MASTER, 0x11               ; start afresh; three more bytes follow
        send MASTER + 1, %1, 4, 1, 0xFF ; first vector; the slave is on IRQ 2; 8086 mode; the mask
        send SLAVE, 0x11
        send SLAVE + 1, %1 + 8, 2, 1, 0xFF
%endmacro

; start_timer hertz: sets how often IRQ 0 comes. Changes AL.
%macro start_timer 1
        send 0x43, 0x34                 ; counter 0, low byte then high, repeating
        send 0x40, (1193182 / %1) & 0xFF, (1193182 / %1) >> 8
%endmacro
