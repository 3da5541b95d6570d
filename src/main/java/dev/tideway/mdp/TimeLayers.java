package dev.tideway.mdp;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * The discrete-time MDP that the paper compares itself with: a copy of every state in each of
 * several equal layers of time. A hop moves on by its duration counted in layers, rounded up or
 * down at random so that the mean is exact. The last layer lasts for ever.
 *
 * <p>No hop leads back in time, so the layers are solved one by one, from the last.
 */
public final class TimeLayers {
  private final Tvmdp model;
  private final int count;
  private final double span;

  /** Cuts the time up to a horizon into layers. Each holds the model as it is in its middle. */
  public TimeLayers(Tvmdp model, int count, double horizon) {
    if (count < 1 || !(horizon > 0)) {
      throw new IllegalArgumentException(
          "%d layers up to time %s: both must be above 0".formatted(count, horizon));
    }
    this.model = model;
    this.count = count;
    this.span = horizon / count;
  }

  /** The time at which a layer begins; a fraction gives a time within it. */
  public double time(double layer) {
    return layer * span;
  }

  /**
   * Solves every layer, and hands each over with its number, last first.
   *
   * @param initial the values from which the last layer starts
   */
  public void solve(ValueIteration iteration, double[] initial, ObjIntConsumer<Values> receiver) {
    int states = model.states();
    List<int[]> orders = model.sweepOrders();
    float[][] solved = new float[count][];
    double[] times = new double[states + 1];
    double[] values = Arrays.copyOf(initial, states + 1);
    for (int layer = count - 1; layer >= 0; layer--) {
      Arrays.fill(times, time(layer + 0.5));
      Values result =
          iteration.sweep(new StationaryMdp(new Layer(layer, solved), times), orders, values);
      values = result.toArray();
      solved[layer] = new float[states];
      for (int state = 0; state < states; state++) {
        solved[layer][state] = (float) values[state];
      }
      receiver.accept(result, layer);
    }
  }

  /** One layer as a process of its own. A hop out of it ends in one more, terminal, state. */
  private final class Layer implements Tvmdp {
    private final int number;
    private final float[][] solved;
    private final int later = model.states();

    Layer(int number, float[][] solved) {
      this.number = number;
      this.solved = solved;
    }

    @Override
    public void outcomes(int state, int action, double time, Outcomes outcomes) {
      double reached = Math.min(count - 1, number + model.meanHopTime(state, action, time) / span);
      int below = (int) reached;
      double above = reached - below;
      model.outcomes(
          state,
          action,
          time,
          (next, probability, reward) -> {
            land(below, next, probability * (1 - above), reward, outcomes);
            if (above > 0) {
              land(below + 1, next, probability * above, reward, outcomes);
            }
          });
    }

    private void land(int layer, int next, double probability, double reward, Outcomes outcomes) {
      if (layer == number) {
        outcomes.add(next, probability, reward);
      } else {
        outcomes.add(later, probability, reward + model.discount() * solved[layer][next]);
      }
    }

    @Override
    public int states() {
      return later + 1;
    }

    @Override
    public int actions() {
      return model.actions();
    }

    @Override
    public boolean isTerminal(int state) {
      return state == later || model.isTerminal(state);
    }

    @Override
    public double hopTime(int state, int action, int next, double time) {
      return model.meanHopTime(state, action, time);
    }

    @Override
    public double discount() {
      return model.discount();
    }

    @Override
    public double giveUpValue() {
      return model.giveUpValue();
    }
  }
}
