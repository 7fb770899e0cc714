"""emulate.py IMAGE.elf SAMPLES: prints the instructions that the image's `measured` executes.

`prepare` runs first, and is not counted. `measured` is given the samples in the file, a buffer for
its output, and the count 256.
"""
import sys

import unicorn
from elftools.elf.elffile import ELFFile
from unicorn import arm_const, riscv_const

STOP, SOURCE, SINK, TOP = 0x100, 0x40000, 0x48000, 0x50000

with open(sys.argv[1], "rb") as image, open(sys.argv[2], "rb") as samples:
    elf = ELFFile(image)
    if elf["e_machine"] == "EM_ARM":
        cpu = unicorn.Uc(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB | unicorn.UC_MODE_MCLASS)
        start = {f"UC_ARM_REG_R{n}": value for n, value in enumerate((SOURCE, SINK, 256))}
        start.update(UC_ARM_REG_SP=TOP, UC_ARM_REG_LR=STOP + 1)
        names = arm_const
    else:
        cpu = unicorn.Uc(unicorn.UC_ARCH_RISCV, unicorn.UC_MODE_RISCV32)
        start = {f"UC_RISCV_REG_A{n}": value for n, value in enumerate((SOURCE, SINK, 256))}
        start.update(UC_RISCV_REG_SP=TOP, UC_RISCV_REG_RA=STOP)
        names = riscv_const
    cpu.mem_map(0, TOP)
    cpu.mem_write(SOURCE, samples.read())
    for segment in elf.iter_segments("PT_LOAD"):
        cpu.mem_write(segment["p_vaddr"], segment.data())
    address = {s.name: s["st_value"] for s in elf.get_section_by_name(".symtab").iter_symbols()}

count = 0


def tally(*_):
    global count
    count += 1


cpu.hook_add(unicorn.UC_HOOK_CODE, tally)
for function in ("prepare", "measured"):
    count = 0
    for register, value in start.items():
        cpu.reg_write(getattr(names, register), value)
    cpu.emu_start(address[function], STOP, count=10_000_000)
print(count)
