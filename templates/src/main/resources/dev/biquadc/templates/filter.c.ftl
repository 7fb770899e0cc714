<#import "layout.ftl" as layout>
<@layout.banner banner/>
#include "${name}.h"

/* C leaves these to the compiler. Where it chooses otherwise, the array's size is negative. */
typedef char ${name}_needs_twos_complement
    [(INT32_C(-5) >> 1) == -3 && (INT64_C(-5) >> 1) == -3 && (int32_t)UINT32_MAX == -1 ? 1 : -1];
<#list shifts>

/* v * 2^n. Shifting a negative number left is undefined, so this goes through unsigned. */
<#items as bits>
#define SHL${bits}(v, n) ((int${bits}_t)((uint${bits}_t)(v) << (n)))
</#items>
</#list>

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
