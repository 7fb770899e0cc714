/* Start-up and a console for an emulated Cortex-M, through semihosting. */
#include "board.h"

#include <stdint.h>

enum { WRITE_STRING = 0x04, EXIT = 0x18, FINISHED = 0x20026, FAILED = 0x20023 };

int main(void);
extern char stack_top[];

static void semihost(uint32_t request, uintptr_t value) {
  __asm__ volatile("mov r0, %0; mov r1, %1; bkpt 0xab" : : "r"(request), "r"(value) : "r0", "r1", "memory");
}

void board_print(const char *text) { semihost(WRITE_STRING, (uintptr_t)text); }

void on_reset(void) { semihost(EXIT, main() == 0 ? FINISHED : FAILED); }

static void on_fault(void) { semihost(EXIT, FAILED); }

__attribute__((section(".vectors"), used)) static const struct {
  char *stack;
  void (*handlers[3])(void);
} vectors = {stack_top, {on_reset, on_fault, on_fault}};
