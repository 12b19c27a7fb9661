/* The library has output sections of its own, so that its share can be read off the image. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 512K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 64K
}
ENTRY(reset)
SECTIONS {
    .vectors : { KEEP(*(.vectors)) } > FLASH
    .library : { *.a:*(.text .text.* .rodata .rodata.*) } > FLASH
    .text : { *(.text .text.* .rodata .rodata.*) } > FLASH
    .data : { *(.data .data.*) } > RAM
    .bss (NOLOAD) : ALIGN(8) {
        bss_start = .;
        *.a:*(.bss .bss.*)
        library_bss_end = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(8);
        bss_end = .;
    } > RAM
    /DISCARD/ : { *(.ARM.exidx* .ARM.extab*) }
    stack_bottom = bss_end;
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
ASSERT(SIZEOF(.data) == 0, "the start-up code copies no initialised data")
