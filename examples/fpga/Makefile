# Generates a filter for an FPGA, and runs its testbench in Icarus Verilog.
BIQUADC_FLAGS = --selftest
include ../../make/biquadc.mk

.PHONY: test clean
test: build/bench
	vvp -N $<

build/bench: build/decimator.v build/decimator_tb.v
	iverilog -g2005 -o $@ $^

clean:
	rm -rf build
