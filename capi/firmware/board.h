// What the demonstration needs from a board. `board.c` is the MPS2 AN386; `host.c` is a computer.

#include <stddef.h>
#include <stdint.h>

void board_print(const char *text);

// The instructions executed so far, modulo 2^32.
uint32_t board_instructions(void);

// Marks the stack below the caller, and later says how many bytes of that have been used.
void board_mark_stack(void);
size_t board_stack_used(void);
