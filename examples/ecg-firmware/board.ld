/* Arm's MPS2 board. The firmware has no variables outside the stack. */
ENTRY(on_reset)
SECTIONS {
  . = 0;
  .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) }
  .data : { *(.data*) *(.bss*) }
  stack_top = 0x20010000;
}
ASSERT(SIZEOF(.data) == 0, "on_reset does not set up global variables")
