// The board functions on a computer, which has the words to compare but nothing to measure.

#include <stdio.h>

#include "board.h"

void board_print(const char *text) { fputs(text, stdout); }
uint32_t board_instructions(void) { return 0; }
void board_mark_stack(void) {}
size_t board_stack_used(void) { return 0; }
