<#import "layout.ftl" as layout>
<@layout.banner banner/>
#ifndef BIQUADC_${name}_H
#define BIQUADC_${name}_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One channel's memory. Beside each word is its range; a name ending in _zN is N samples old. */
typedef struct ${name}_state {
<@layout.code fields/>
<#if !fields?has_content>
  char unused; /* this filter remembers nothing */
</#if>
} ${name}_state;

/* Sets the state to silence. */
void ${name}_init(${name}_state *state);

/* Sets the state as if this sample had always been the input, so that there is no start-up step. */
void ${name}_prime(${name}_state *state, ${inputType} sample);

/* Filters one sample. */
${outputType} ${name}_step(${name}_state *state, ${inputType} sample);

/* Filters count samples.<#if inputType?keep_after("int") == outputType?keep_after("int")> in may be out; they must not overlap in any other way.</#if> */
void ${name}_process(${name}_state *state, const ${inputType} *in, ${outputType} *out, size_t count);

#ifdef __cplusplus
}
#endif

#endif
