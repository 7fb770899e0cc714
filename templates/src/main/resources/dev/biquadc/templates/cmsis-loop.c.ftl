<#-- The arithmetic of CMSIS-DSP's scalar kernel, for where that library would select another
     and for interleaved channels, which it has no kernel for. -->
<#assign word = cmsis.word q15 = cmsis.word == "q15_t">
<#assign lane = (channels??)?then("[channel]", "") at = (channels??)?then("i * ${macro}_CHANNELS + channel", "i")>
<#if channels??>
/* What the library's scalar kernel does, to one channel. */
static void ${name}_process_channel(${name}_state *state, size_t channel, const ${inputType} *in, ${outputType} *out, size_t count) {
<#else>
void ${name}_process(${name}_state *state, const ${inputType} *in, ${outputType} *out, size_t count) {
</#if>
  for (size_t section = 0; section < ${cmsis.sections}; section++) {
    const ${word} *const row = ${name}_coefficients + ${cmsis.rowWords} * section;
    ${word} <#if channels??>(*const history)[${macro}_CHANNELS]<#else>*const history</#if> = state->history + ${cmsis.sectionWords} * section;
<#if floating>
    float32_t d1 = history[0]${lane}, d2 = history[1]${lane};
    for (size_t i = 0; i < count; i++) {
      const float32_t x = in[${at}];
      const float32_t y = row[0] * x + d1;
      d1 = (row[1] * x + d2) + row[3] * y;
      d2 = row[2] * x + row[4] * y;
      out[${at}] = y;
    }
    history[0]${lane} = d1;
    history[1]${lane} = d2;
<#else>
    ${word} x_z1 = history[0]${lane}, x_z2 = history[1]${lane}, y_z1 = history[2]${lane}, y_z2 = history[3]${lane};
    for (size_t i = 0; i < count; i++) {
      const ${word} x = in[${at}];
<#if q15>
      const int64_t sum = (int64_t)row[0] * x + (int64_t)row[2] * x_z1 + (int64_t)row[3] * x_z2
          + (int64_t)row[4] * y_z1 + (int64_t)row[5] * y_z2;
      const int64_t whole = sum >> (15 - ${cmsis.postShift});
      const q15_t y = (q15_t)(whole > INT16_MAX ? INT16_MAX : whole < INT16_MIN ? INT16_MIN : whole);
<#else>
      const uint64_t sum = (uint64_t)((int64_t)row[0] * x)
          + (uint64_t)((int64_t)row[1] * x_z1) + (uint64_t)((int64_t)row[2] * x_z2)
          + (uint64_t)((int64_t)row[3] * y_z1) + (uint64_t)((int64_t)row[4] * y_z2);
      const q31_t y = (q31_t)(uint32_t)(sum >> (31 - ${cmsis.postShift}));
</#if>
      x_z2 = x_z1;
      x_z1 = x;
      y_z2 = y_z1;
      y_z1 = y;
      out[${at}] = y;
    }
    history[0]${lane} = x_z1;
    history[1]${lane} = x_z2;
    history[2]${lane} = y_z1;
    history[3]${lane} = y_z2;
</#if>
    in = out;
  }
}
<#if channels??>

void ${name}_process(${name}_state *state, const ${inputType} *in, ${outputType} *out, size_t frames) {
  for (size_t channel = 0; channel < ${macro}_CHANNELS; channel++) {
    ${name}_process_channel(state, channel, in, out, frames);
  }
}
</#if>
