/* Runs board_main on an emulated core, and reports what it returns. */
#include <stdint.h>

int board_main(void);

#if defined(__arm__)

/* Semihosting's SYS_EXIT_EXTENDED, for ADP_Stopped_ApplicationExit. */
static void leave(int status) {
  const uint32_t block[2] = {0x20026, (uint32_t)status};
  register uint32_t operation __asm__("r0") = 0x20;
  register const uint32_t *argument __asm__("r1") = block;
  __asm__ volatile("bkpt 0xab" : : "r"(operation), "r"(argument) : "memory");
}

void reset(void) {
#ifdef __ARM_FP
  *(volatile uint32_t *)0xe000ed88 |= 0xf << 20; /* CPACR: turn the FPU on */
  __asm__ volatile("dsb; isb" ::: "memory");
#endif
  leave(board_main());
}

static void fault(void) { leave(255); }

__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {
    (void (*)(void))0x20004000, reset, fault, fault};

#elif defined(__riscv)

/* Linux's exit, for the user-mode emulator. */
void _start(void) {
  const int result = board_main();
  register int status __asm__("a0") = result;
  register int call __asm__("a7") = 93;
  __asm__ volatile("ecall" : : "r"(status), "r"(call));
}

#else

#include <avr/io.h>
#undef main

static void send(char c) {
  while (!(UCSR0A & 1 << UDRE0)) continue;
  UDR0 = (uint8_t)c;
}

/* The simulator prints each line of the UART, and stops at a sleep that nothing can end. */
int main(void) {
  const int status = board_main();
  UCSR0B = 1 << TXEN0;
  send('=');
  for (int place = 100; place > 0; place /= 10) send((char)('0' + status / place % 10));
  send('\n');
  SMCR = 1 << SE;
  __asm__ volatile("cli\n sleep");
  return 0;
}

#endif
