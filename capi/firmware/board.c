// Start-up, console and counters for the Cortex-M4 of QEMU's mps2-an386. No C library is linked.

#include "board.h"

int main(void);
extern uint32_t bss_start[], bss_end[], stack_bottom[], stack_top[];

enum { SYS_WRITE0 = 4, SYS_EXIT = 0x18, EXIT_SUCCESS = 0x20026, EXIT_FAILURE = 0x20023 };
enum { TIMER_CONTROL, TIMER_VALUE, TIMER_RELOAD };
// With `-icount shift=0` an instruction takes a nanosecond, and the timer runs at 25 MHz.
enum { INSTRUCTIONS_PER_TICK = 40 };

static volatile uint32_t *const timer = (uint32_t *)0x40000000;
static const uint32_t PAINT = 0x5afec0de;
static uint32_t *marked;

static void semihost(uint32_t operation, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void board_print(const char *text) { semihost(SYS_WRITE0, (uintptr_t)text); }

uint32_t board_instructions(void) { return -timer[TIMER_VALUE] * INSTRUCTIONS_PER_TICK; }

void board_mark_stack(void) {
    __asm__ volatile("mov %0, sp" : "=r"(marked));
    for (volatile uint32_t *word = stack_bottom; word < marked; word++) *word = PAINT;
}

size_t board_stack_used(void) {
    const uint32_t *word = stack_bottom;
    while (word < marked && *word == PAINT) word++;
    return (size_t)(marked - word) * sizeof *word;
}

static void fault(void) { semihost(SYS_EXIT, EXIT_FAILURE); }

void reset(void) {
    for (volatile uint32_t *word = bss_start; word < bss_end; word++) *word = 0;
    timer[TIMER_RELOAD] = timer[TIMER_VALUE] = UINT32_MAX;
    timer[TIMER_CONTROL] = 1;
    semihost(SYS_EXIT, main() == 0 ? EXIT_SUCCESS : EXIT_FAILURE);
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[6])(void);
} vectors = {stack_top, {reset, fault, fault, fault, fault, fault}};
