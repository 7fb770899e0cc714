/* Memory that the emulated micro:bit and MPS2 boards all have. The emulator loads it all. */
ENTRY(reset)
SECTIONS {
  .text 0 : { KEEP(*(.vectors)) *(.text*) *(.rodata*) }
  .ARM.exidx : { *(.ARM.exidx*) }
  .data 0x20000000 : { *(.data*) *(.bss*) }
}
ASSERT(SIZEOF(.text) <= 256K, "the program does not fit the smallest flash")
