<#import "layout.ftl" as layout>
<@layout.banner banner/>
#include "${name}.h"
<#include "preamble.c.ftl">
<#if floating>

#ifdef ARM_MATH_NEON
#error "CMSIS-DSP's Neon kernel takes another table. Generate with format = float32."
#endif
</#if>

/* A section is ${cmsis.order}: the library adds its feedback. */
static const ${cmsis.word} ${name}_coefficients[] = {
<#list cmsis.rows as row>
  /* ${row.title}<#if row.values?has_content>
     ${row.values}</#if> */
  ${row.words},
</#list>
};

void ${name}_init(${name}_state *state) {
  ${cmsis.init}(&state->instance, ${macro}_SECTIONS, ${name}_coefficients,
      state->history<#if !floating>, ${macro}_POST_SHIFT</#if>);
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
