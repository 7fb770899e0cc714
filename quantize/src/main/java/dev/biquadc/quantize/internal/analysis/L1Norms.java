package dev.biquadc.quantize.internal.analysis;

import dev.biquadc.quantize.internal.response.LinearModel;
import dev.biquadc.quantize.internal.response.LinearModel.Link;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Proved bounds on the responses of a stable {@link LinearModel}.
 *
 * <p>A {@link Trace} differs from the true response by the model's own response to the trace's
 * defects, which cover both its rounding and its missing tail. Write M for the true L1 norms from
 * the anchors to the nodes, B for the traced ones and E for the defects, carried to the anchors.
 * Then M <= B + E M. If a positive U has B + E U < U, the spectral radius of E is below 1 and so M
 * <= U. With U in hand, any trace can be corrected.
 */
final class L1Norms {
  /** Covers the rounding of the few thousand positive operations that make up one bound. */
  static final double UPWARD = 1 + 1e-11;

  private final LinearModel model;
  private final double decay;
  private final int[] anchors;
  private final double[][] anchorNorms;
  private final Map<Stimulus, Response> responses = new ConcurrentHashMap<>();

  /** A trace, and for each node a bound on the L1 norm of its distance from the true response. */
  static final class Response {
    private final Trace trace;
    private final double[] doubt;

    private Response(Trace trace, double[] doubt) {
      this.trace = trace;
      this.doubt = doubt;
    }

    /** The most that a source between {@code low <= 0} and {@code high >= 0} adds to a node. */
    double most(int node, double low, double high) {
      return trace.positive[node] * high
          - trace.negative[node] * low
          + doubt[node] * Math.max(high, -low);
    }

    /** A bound on the largest absolute value. */
    double peak(int node) {
      return trace.peak[node] + doubt[node];
    }

    /** An estimate of the sum of squares. */
    double energy(int node) {
      return trace.energy[node];
    }

    /** An estimate of the gain at DC. */
    double sum(int node) {
      return trace.positive[node] - trace.negative[node];
    }
  }

  private L1Norms(LinearModel model, double decay) {
    this.model = model;
    this.decay = decay;
    anchors = model.anchors();
    anchorNorms = new double[anchors.length][model.size()];
  }

  /** Empty if doubles are too coarse for this model, so that nothing can be proved. */
  static Optional<L1Norms> of(LinearModel model, double decay) {
    L1Norms gains = new L1Norms(model, decay);
    List<Trace> traces =
        Arrays.stream(gains.anchors)
            .parallel()
            .mapToObj(anchor -> new Trace(model, Stimulus.impulse(anchor), decay))
            .toList();
    List<double[]> defects = traces.stream().map(gains::carried).toList();
    for (int round = 0; round < 200; round++) {
      if (gains.enclose(traces, defects)) {
        for (int a = 0; a < gains.anchors.length; a++) {
          gains.responses.put(Stimulus.impulse(gains.anchors[a]), gains.corrected(traces.get(a)));
        }
        return Optional.of(gains);
      }
    }
    return Optional.empty();
  }

  /** Raises U wherever B + E U is not below it, and says whether it was below everywhere. */
  private boolean enclose(List<Trace> traces, List<double[]> defects) {
    boolean enclosed = true;
    for (int a = anchors.length - 1; a >= 0; a--) {
      double[] doubt = doubt(defects.get(a));
      for (int node = 0; node < model.size(); node++) {
        double needed = (traces.get(a).total(node) + doubt[node]) * UPWARD;
        if (!(needed < anchorNorms[a][node])) {
          enclosed = false;
          anchorNorms[a][node] = needed * 1.001 + 1e-250;
        }
      }
    }
    return enclosed;
  }

  /** The defects, each passed on from node to node until it reaches anchors. */
  private double[] carried(Trace trace) {
    double[] mass = trace.defect.clone();
    for (int node = 0; node < mass.length; node++) {
      for (Link link : model.rows().get(node)) {
        if (!isAnchor(link.node())) {
          mass[node] += Math.abs(link.weight()) * mass[link.node()];
        }
      }
    }
    return mass;
  }

  private boolean isAnchor(int node) {
    return Arrays.binarySearch(anchors, node) >= 0;
  }

  private double[] doubt(double[] carried) {
    double[] doubt = carried.clone();
    for (int anchor : anchors) {
      doubt[anchor] = 0;
    }
    for (int a = 0; a < anchors.length; a++) {
      for (int node = 0; node < doubt.length; node++) {
        doubt[node] += carried[anchors[a]] * anchorNorms[a][node];
      }
    }
    return doubt;
  }

  private Response corrected(Trace trace) {
    return new Response(trace, doubt(carried(trace)));
  }

  /** Computes these responses on all cores, ahead of {@link #response}. */
  void prepare(List<Stimulus> stimuli) {
    stimuli.parallelStream().forEach(this::response);
  }

  Response response(Stimulus stimulus) {
    Response known = responses.get(stimulus);
    if (known == null) {
      known = corrected(new Trace(model, stimulus, decay));
      responses.put(stimulus, known);
    }
    return known;
  }
}
