package io.smal.internal.strategy.choice;

import io.smal.internal.backend.AcceleratorProvider;
import io.smal.internal.backend.Backend;
import io.smal.internal.backend.BackendException;
import io.smal.internal.backend.BackendProvider;
import io.smal.internal.backend.Offloading;
import io.smal.internal.backend.Placement;
import io.smal.internal.strategy.control.Settings;
import java.lang.module.ModuleDescriptor;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/** Finds the backends on the class path, and chooses one. */
public final class Backends {
  /** The backend that was chosen, and why each preferred one was not. */
  public record Choice(BackendProvider provider, List<String> notes) {
    public String name() {
      return provider.name();
    }
  }

  /** What has run so far, and why each preferred backend has not. */
  public record Report(String name, List<String> notes) {}

  /** A backend at work, and why each preferred one was passed over when it was opened. */
  public record Opened(Backend backend, List<String> passedOver) {
    public Report report() {
      List<String> notes = new ArrayList<>(backend.notes());
      notes.addAll(passedOver);
      return new Report(backend.name(), List.copyOf(notes));
    }
  }

  /** Searching the class path takes as long as a small solve, so it is done once. */
  private static final List<BackendProvider> PROVIDERS = load();

  private static final String AUTO = "auto";

  private Backends() {}

  /** Returns the providers, the most preferred first. */
  public static List<BackendProvider> providers() {
    return PROVIDERS;
  }

  /** A program on the module path may have its backends on the class path, as Maven leaves them. */
  private static void exportToClassPath() {
    Module core = BackendProvider.class.getModule();
    if (core.isNamed()) {
      for (ModuleDescriptor.Exports exported : core.getDescriptor().exports()) {
        core.addExports(exported.source(), core.getClassLoader().getUnnamedModule());
      }
    }
  }

  private static List<BackendProvider> load() {
    exportToClassPath();
    List<BackendProvider> providers = new ArrayList<>();
    for (BackendProvider provider :
        ServiceLoader.load(BackendProvider.class, BackendProvider.class.getClassLoader())) {
      int place = 0;
      while (place < providers.size() && providers.get(place).priority() > provider.priority()) {
        place++;
      }
      providers.add(place, provider);
    }
    return List.copyOf(providers);
  }

  /** Opens a backend of the host, paired with a device if the settings and the machine allow. */
  public static Opened open(Settings settings, BackendProvider.Request request) {
    List<String> notes = new ArrayList<>();
    Optional<Placement> placement =
        Optional.ofNullable(settings.retained)
            .flatMap(Placement::share)
            .or(() -> placement(settings, request, notes));
    Choice host = choose(placement.isPresent() ? AUTO : settings.backend, request);
    notes.addAll(host.notes);
    Backend backend = host.provider.open(request);
    return new Opened(
        placement.isPresent() ? new Offloading(backend, placement.get()) : backend, notes);
  }

  /** Returns the use of the device that the settings allow, which is not yet started. */
  public static Optional<Placement> placement(
      Settings settings, BackendProvider.Request request, List<String> notes) {
    return accelerator(settings.backend, notes)
        .map(provider -> new Placement(provider, request, settings.backend.equals(AUTO)));
  }

  /** Returns the device of a name, or for "auto" the first with no drawback. Notes the others. */
  public static Optional<AcceleratorProvider> accelerator(String name, List<String> notes) {
    for (BackendProvider provider : providers()) {
      boolean named = provider.name().equals(name);
      if (provider instanceof AcceleratorProvider device
          && (named || (name.equals(AUTO) && provider.priority() >= 0))) {
        Optional<String> reason = named ? Optional.empty() : device.drawback();
        if (reason.isEmpty()) {
          return Optional.of(device);
        }
        notes.add(provider.name() + ": " + reason.get());
      }
    }
    return Optional.empty();
  }

  /** Chooses by name, or for "auto" takes the host's first in rank that can serve. */
  public static Choice choose(String name, BackendProvider.Request request) {
    List<BackendProvider> providers = providers();
    List<String> notes = new ArrayList<>();
    boolean searching = name.equals(AUTO);
    for (BackendProvider provider : providers) {
      boolean named = provider.name().equals(name);
      boolean automatic = provider.priority() >= 0 && !(provider instanceof AcceleratorProvider);
      if (named || (searching && automatic)) {
        Optional<String> reason = provider.obstacle(request);
        if (reason.isEmpty()) {
          return new Choice(provider, List.copyOf(notes));
        }
        if (named && !provider.fallsBack()) {
          throw BackendException.cannotRun(name, reason.get());
        }
        notes.add(provider.name() + ": " + reason.get());
        searching = true;
      }
    }
    List<String> known = providers.stream().map(BackendProvider::name).toList();
    throw new BackendException(
        "no backend is named '" + name + "': choose from auto, " + String.join(", ", known));
  }
}
