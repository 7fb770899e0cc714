<#-- The function that filters a block, and the loops behind it. -->
<#list passes as pass>
/* <#if passes?size == 1>Filters<#else>Pass ${pass?counter} of ${passes?size} over</#if> a whole number of groups of ${unroll} samples, with the state in locals. */
OUTLINE void ${name}_pass${pass?counter}(${name}_state *state, <#if !pass.inPlace>const ${pass.inputType} *in, </#if>${pass.outputType} *out, const ${pass.outputType} *end) {
  ${name}_state local;
<#list pass.loads as field>
  local.${field} = state->${field};
</#list>
  do {
    UNROLL for (int i = 0; i < ${unroll}; i++) {
<@layout.code pass.body "      "/>
<#if pass.fenced>
      NEXT_SAMPLE();
</#if>
    }
<#if !pass.inPlace>
    in += ${unroll};
</#if>
    out += ${unroll};
  } while (out != end);
<#list pass.stores as field>
  state->${field} = local.${field};
<#else>
  (void)state;
</#list>
}

</#list>
void ${name}_process(${name}_state *state, const ${inputType} *in, ${outputType} *out, size_t count) {
<#if passes?has_content>
  <#if bufferBytes gt 0>while<#else>if</#if> (count >= ${unroll}) {
<#if bufferBytes gt 0>
    int32_t buffer[${bufferSamples}];
    const size_t block = count < ${bufferSamples} ? count - count % ${unroll} : ${bufferSamples};
<#else>
    const size_t block = count - count % ${unroll};
</#if>
<#list passes as pass>
    ${name}_pass${pass?counter}(state, ${pass.arguments});
</#list>
    in += block;
    out += block;
    count -= block;
  }
</#if>
  for (size_t i = 0; i < count; i++) {
    out[i] = ${name}_step(state, in[i]);
  }
}
