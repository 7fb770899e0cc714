<#import "layout.ftl" as layout>
<#import "module.v.ftl" as verilog>
<#assign restart = controller?then("rst || preload", "rst"), running = controller?then("!rst && !preload", "!rst")>
<@verilog.module>
  /* All stages move together, unless a result is waiting. valid[n] says that stage n has a sample. */
  wire advance = !out_valid || out_ready;
  reg [${stages?size}:1] valid;
  assign in_ready = advance && ${running};
<#list stages as stage>
<#assign n = stage?counter>

<@layout.blocks stage.blocks/>

  always @(posedge clk)
    if (${restart}) begin
      valid[${n}] <= 1'b0;
      ${stage.clear}
<@layout.code stage.resets "      "/>
    end else if (advance) begin
      valid[${n}] <= ${stage.arriving};
      if (${stage.arriving}) ${stage.load}
<#if stage.updates?has_content>
      if (valid[${n}]) begin
<@layout.code stage.updates "        "/>
      end
</#if>
    end
</#list>

  always @(posedge clk) begin
    if (advance) out_data <= ${result};
    out_valid <= ${running} && (!advance || valid[${stages?size}]);
  end
</@verilog.module>
