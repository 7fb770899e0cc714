<#import "layout.ftl" as layout>
<@layout.banner banner/>
#include "${name}.h"
<#include "preamble.c.ftl">
<#if floating>

/* A fused multiply-add rounds once where the simulator rounds twice. */
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("fp-contract=off")
#elif defined(_MSC_VER)
#pragma fp_contract(off)
#else
#pragma STDC FP_CONTRACT OFF
#endif
</#if>

void ${name}_init(${name}_state *state) {
<@layout.code init/>
<#if !fields?has_content>
  state->unused = 0;
</#if>
}

void ${name}_prime(${name}_state *state, ${inputType} sample) {
<@layout.code prime/>
<#if !fields?has_content>
  state->unused = 0;
</#if>
}

${outputType} ${name}_step(${name}_state *state, ${inputType} sample) {
<#if !fields?has_content>
  (void)state;

</#if>
<@layout.blocks step/>
}

void ${name}_process(${name}_state *state, const ${inputType} *in, ${outputType} *out, size_t count) {
  for (size_t i = 0; i < count; i++) {
    out[i] = ${name}_step(state, in[i]);
  }
}
