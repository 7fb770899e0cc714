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
<#include "tuning.c.ftl">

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

<#list sections as section>
INLINE ${section.type} ${section.name}(${name}_state *state, ${section.parameter}) {
<@layout.blocks section.blocks/>
}

</#list>
${outputType} ${name}_step(${name}_state *state, ${inputType} sample) {
<@layout.blocks step/>
}

<#include "process.c.ftl">
