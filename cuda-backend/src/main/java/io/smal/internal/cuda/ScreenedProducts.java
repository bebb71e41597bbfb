package io.smal.internal.cuda;

import io.smal.internal.backend.Screen;
import io.smal.internal.backend.ScreenNorms;
import io.smal.internal.cuda.Kernels.Grid;
import io.smal.internal.cuda.Kernels.Screened;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Screens products on the device, and downloads a list of the entries that are kept. */
final class ScreenedProducts implements AutoCloseable {
  /** So many norms stay on the device: those of all the folds that are solved side by side. */
  private static final int MOST_NORMS = 16;

  private static final int LISTED_BYTES = Integer.BYTES + Double.BYTES;

  private record Norms(Memory memory, Address weights, Address starts, Address members) {}

  private final Device device;
  private final Scratch scratch;
  private final int width;

  /** The least recently used come first. */
  private final Map<ScreenNorms, Norms> uploaded = new LinkedHashMap<>(MOST_NORMS, 1, true);

  // What the last screening has left on the device.
  private Address products = new Address();
  private Address table = new Address();
  private Address thresholds = new Address();
  private Address counts = new Address();

  /** Each vector of a product is so wide. */
  ScreenedProducts(Device device, Scratch scratch, int width) {
    this.device = device;
    this.scratch = scratch;
    this.width = width;
  }

  /** Returns how many entries each screen keeps of its product. Those lie end to end. */
  int[] screen(Address products, List<Screen> screens) {
    this.products = products;
    long length = screens.get(0).norms().weights().length;
    Address scores = scratch.doubles(screens.size() * length);
    List<Screened> all = new ArrayList<>();
    long mostGroups = 0;
    for (Screen screen : screens) {
      Norms norms = uploaded.computeIfAbsent(screen.norms(), this::upload);
      long groups = screen.norms().groups().length;
      mostGroups = Math.max(mostGroups, groups);
      all.add(
          new Screened(
              products.plusDoubles(all.size() * length),
              scores.plusDoubles(all.size() * length),
              length,
              norms.weights,
              norms.starts,
              norms.members,
              groups,
              screen.level(),
              screen.best()));
    }
    table = scratch.upload(all);
    thresholds = scratch.doubles(all.size());
    counts = scratch.doubles(all.size());
    device.kernels.scoreEntries(device.across(length).layered(all.size()), table);
    if (mostGroups > 0) {
      device.kernels.scoreGroups(device.across(mostGroups).layered(all.size()), table);
    }
    device.kernels.findThresholds(
        new Grid(1, all.size()), table, Screen.THRESHOLDS, thresholds, counts);
    double[] kept = new double[all.size()];
    device.transfers.download(counts, kept, kept.length);
    return Arrays.stream(kept).mapToInt(count -> (int) count).toArray();
  }

  private Norms upload(ScreenNorms norms) {
    int[][] groups = norms.groups();
    int[] starts = new int[groups.length + 1];
    for (int g = 0; g < groups.length; g++) {
      starts[g + 1] = starts[g] + groups[g].length;
    }
    int[] members = Arrays.stream(groups).flatMapToInt(Arrays::stream).toArray();
    return device.build(
        own ->
            new Norms(own, own.upload(norms.weights()), own.upload(starts), own.upload(members)));
  }

  /** Writes what the last screening has kept into vectors of zeros, given its counts. */
  void download(int[] kept, double[][] vectors) {
    int total = Arrays.stream(kept).reduce(0, Math::addExact);
    long size = (long) vectors.length * width;
    if ((long) LISTED_BYTES * total < Double.BYTES * size) {
      downloadList(kept, total, vectors);
    } else {
      device.transfers.download(products, vectors, width);
    }
    forgetAllBut(MOST_NORMS);
  }

  private void downloadList(int[] kept, int total, double[][] vectors) {
    long placeWords = (total + 1L) / 2;
    Address list = scratch.doubles(total + placeWords);
    device.kernels.listKept(
        new Grid(1, kept.length), table, thresholds, counts, list.plusDoubles(total), list);
    double[] values = new double[total];
    int[] places = new int[total];
    device.transfers.download(
        list,
        total + placeWords,
        reader -> {
          reader.get(values, total);
          reader.get(places, total);
        });
    int each = vectors.length / kept.length;
    for (int s = 0, k = 0; s < kept.length; s++) {
      for (int end = k + kept[s]; k < end; k++) {
        vectors[s * each + places[k] / width][places[k] % width] = values[k];
      }
    }
  }

  private void forgetAllBut(int newest) {
    while (uploaded.size() > newest) {
      uploaded.remove(uploaded.keySet().iterator().next()).memory.close();
    }
  }

  @Override
  public void close() {
    forgetAllBut(0);
  }
}
