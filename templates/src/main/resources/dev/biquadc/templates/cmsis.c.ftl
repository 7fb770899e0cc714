<#import "layout.ftl" as layout>
<#import "scoped.c.ftl" as scoped>
<@layout.banner banner/>
#include "${name}.h"
<@scoped.macros>
<#include "preamble.c.ftl">
<@scoped.unfused>

/* A section is ${cmsis.order}: the library adds its feedback. */
static const ${cmsis.word} ${name}_coefficients[] = {
<#list cmsis.rows as row>
  /* ${row.title}<#if row.values?has_content>
     ${row.values}</#if> */
  ${row.words},
</#list>
};

<#if channels??>
void ${name}_init(${name}_state *state) {
  for (size_t word = 0; word < ${cmsis.words}; word++) {
    for (size_t channel = 0; channel < ${macro}_CHANNELS; channel++) {
      state->history[word][channel] = 0;
    }
  }
}

void ${name}_prime(${name}_state *state, const ${inputType} *frame) {
  ${name}_init(state);
  for (size_t channel = 0; channel < ${macro}_CHANNELS; channel++) {
    const ${inputType} sample = frame[channel];
<@layout.code prime "    "/>
  }
}

void ${name}_step(${name}_state *state, const ${inputType} *in, ${outputType} *out) {
  ${name}_process(state, in, out, 1);
}

<#include "cmsis-loop.c.ftl">
<#else>
void ${name}_init(${name}_state *state) {
  ${cmsis.init}(&state->instance, ${cmsis.sections}, ${name}_coefficients,
      state->history<#if !floating>, ${cmsis.postShift}</#if>);
}

void ${name}_prime(${name}_state *state, ${inputType} sample) {
  ${name}_init(state);
<@layout.code prime/>
}

${outputType} ${name}_step(${name}_state *state, ${inputType} sample) {
  ${outputType} result;
  ${name}_process(state, &sample, &result, 1);
  return result;
}

<#if floating>
/* The library's Helium kernel fuses its products, and its Neon kernel takes another table. Where it
   may select either, this loop does what its scalar kernel does. */
#if defined(__ARM_FEATURE_MVE) || defined(ARM_MATH_MVEF) || defined(ARM_MATH_NEON) || defined(BIQUADC_PORTABLE)
<#else>
/* The library's Helium kernel rounds otherwise, reads outside the block and faults on a short one.
   Where it may select that, this loop does what its scalar kernel does. */
#if defined(__ARM_FEATURE_MVE) || defined(ARM_MATH_MVEI) || defined(BIQUADC_PORTABLE)
</#if>
<#include "cmsis-loop.c.ftl">
#else
void ${name}_process(${name}_state *state, const ${inputType} *in, ${outputType} *out, size_t count) {
  state->instance.pState = state->history; /* the state may have been copied */
  while (count > 0) {
    const uint32_t block = count < 0x8000u ? (uint32_t)count : 0x8000u;
    ${cmsis.kernel}(&state->instance, in, out, block);
    in += block;
    out += block;
    count -= block;
  }
}
#endif
</#if>
</@scoped.unfused>
</@scoped.macros>
