<#import "layout.ftl" as layout>
<@layout.banner banner/>

/*
 * Checks ${name}.v against the simulator's answers. The input is
 * ${content}.
 *
 * It runs once at full speed, and after a reset again with random stalls on both sides. It prints
 * PASS, or prints FAIL and calls $stop.
 */
module ${name}_tb;
  localparam COUNT = ${vectors?size}, LATENCY = ${latency}, CLOCKS_PER_SAMPLE = ${clocksPerSample};

  reg [${inputMsb}:0] samples [0:COUNT-1];
  reg [${outputMsb}:0] answers [0:COUNT-1];

  reg clk = 1'b0, rst = 1'b1, in_valid = 1'b0, out_ready = 1'b0;
  reg [${inputMsb}:0] in_data = 0;
  wire in_ready, out_valid;
  wire [${outputMsb}:0] out_data;

  ${name} filter (
    .clk(clk), .rst(rst),
    .in_valid(in_valid), .in_ready(in_ready), .in_data(in_data),
    .out_valid(out_valid), .out_ready(out_ready), .out_data(out_data)
  );

  reg stalling = 1'b0, waiting = 1'b0;
  integer seed = 1, sent = 0, received = 0, now = 0, start = 0;

  always #5 clk = !clk;

  task fail(input [8*40:1] reason);
    begin
      $display("${name}: FAIL at sample %0d: %0s", received, reason);
      $stop;
      $finish;
    end
  endtask

  /* Every other run of 64 samples stalls for longer than a sample takes. */
  function stalls(input integer position);
    stalls = stalling && {$random(seed)} % (position % 128 < 64 ? 2 : 2 * CLOCKS_PER_SAMPLE + 2) != 0;
  endfunction

  always @(posedge clk)
    if (rst) begin
      rst <= 1'b0;
      sent = 0;
      received = 0;
      now = 0;
      waiting = 1'b0;
    end else begin
      now = now + 1;
      if (now > 20 * (COUNT + LATENCY) * CLOCKS_PER_SAMPLE) fail("it hangs");
      if (in_valid && in_ready) begin
        if (sent == 0) start = now;
        sent = sent + 1;
      end
      if (!in_valid || in_ready) begin
        if (sent < COUNT && !stalls(sent + 32)) begin
          in_valid <= 1'b1;
          in_data <= samples[sent];
        end else begin
          in_valid <= 1'b0;
          in_data <= $random(seed);
        end
      end
      if (waiting && out_valid !== 1'b1) fail("it withdrew a result");
      if (out_valid !== 1'b0 && out_data !== answers[received]) fail("the result is wrong");
      if (out_valid && out_ready) begin
        if (!stalling && now != start + LATENCY + received * CLOCKS_PER_SAMPLE) fail("the timing is not as stated");
        received = received + 1;
      end
      waiting = out_valid && !out_ready;
      out_ready <= !stalls(received);
      if (received == COUNT) begin
        if (stalling) begin
          $display("${name}: PASS");
          $finish;
        end
        stalling = 1'b1;
        rst <= 1'b1;
      end
    end

  initial begin
<#list vectors as vector>
    samples[${vector?index}] = ${vector.input}; answers[${vector?index}] = ${vector.output};
</#list>
  end
endmodule
