<#import "layout.ftl" as layout>
<#macro table type name rows>
static const ${type} ${name}[] IN_FLASH = {
<#list rows as row>
  ${row},
</#list>
};
</#macro>
<@layout.banner banner/>

/*
 * Checks ${name}.c against the simulator's answers, on this compiler and this hardware. The input is
 * ${selftest.content}.
 *
 * Define BIQUADC_NO_MAIN to call ${name}_selftest from your own firmware.
 */
#include "${name}.h"

/* Returns 0, or what went wrong first: 1 step, 2 prime, 3 process<#if inputType == outputType>, 4 process in place</#if>. */
#ifdef __cplusplus
extern "C"
#endif
int ${name}_selftest(void);

/* The longest block to try. Two buffers of this many samples go on the stack. */
#ifndef BIQUADC_SELFTEST_BLOCK
#define BIQUADC_SELFTEST_BLOCK 71
#endif

#ifdef __AVR__
#include <avr/pgmspace.h>
#define IN_FLASH PROGMEM
#define FETCH(to, from) memcpy_P(&(to), &(from), sizeof(to))
#else
#define IN_FLASH
#define FETCH(to, from) ((to) = (from))
#endif

#define COUNT ${selftest.count}u

<@table inputType "input" selftest.input/>

<@table outputType "output" selftest.output/>

<@table outputType "primed_output" selftest.primedOutput/>

static int steps_match(${name}_state *state, const ${outputType} *answers, size_t count) {
  for (size_t i = 0; i < count; i++) {
    ${inputType} sample;
    ${outputType} answer;
    FETCH(sample, input[i]);
    FETCH(answer, answers[i]);
    if (${name}_step(state, sample) != answer) return 0;
  }
  return 1;
}

/* Blocks of many sizes. Each starts one sample farther into its buffers than the last, or back at
   their start, so that some are not aligned to a word. The sample after a block must not change. */
static int blocks_match(${name}_state *state, ${inputType} *in, ${outputType} *out) {
  static const uint16_t sizes[] = {0, 1, 7, BIQUADC_SELFTEST_BLOCK, 2, 4, 13, 3, 64};
  size_t done = 0;
  ${name}_init(state);
  for (size_t turn = 0; done < COUNT; turn++) {
    const size_t offset = turn % 2;
    size_t size = sizes[turn % (sizeof sizes / sizeof sizes[0])];
    if (size > BIQUADC_SELFTEST_BLOCK) size = BIQUADC_SELFTEST_BLOCK;
    if (size > COUNT - done) size = COUNT - done;
    for (size_t i = 0; i < size; i++) FETCH(in[offset + i], input[done + i]);
    out[offset + size] = 85;
    ${name}_process(state, in + offset, out + offset, size);
    if (out[offset + size] != 85) return 0;
    for (size_t i = 0; i < size; i++) {
      ${outputType} answer;
      FETCH(answer, output[done + i]);
      if (out[offset + i] != answer) return 0;
    }
    done += size;
  }
  return 1;
}

int ${name}_selftest(void) {
  ${name}_state state;
  ${inputType} in[BIQUADC_SELFTEST_BLOCK + 2];
  ${outputType} out[BIQUADC_SELFTEST_BLOCK + 2];
  for (size_t i = 0; i < sizeof state; i++) ((volatile unsigned char *)&state)[i] = 0x5a;
  ${name}_init(&state);
  if (!steps_match(&state, output, COUNT)) return 1;
  ${name}_prime(&state, ${selftest.primeLevel});
  if (!steps_match(&state, primed_output, ${selftest.primedCount})) return 2;
  if (!blocks_match(&state, in, out)) return 3;
<#if inputType == outputType>
  if (!blocks_match(&state, out, out)) return 4;
</#if>
  return 0;
}

#ifndef BIQUADC_NO_MAIN
int main(void) { return ${name}_selftest(); }
#endif
