package io.smal.internal.strategy.choice;

import io.smal.internal.backend.BackendException;
import io.smal.internal.backend.BackendProvider;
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

  /** Searching the class path takes as long as a small solve, so it is done once. */
  private static final List<BackendProvider> PROVIDERS = load();

  private Backends() {}

  /** Returns the providers, the most preferred first. */
  public static List<BackendProvider> providers() {
    return PROVIDERS;
  }

  private static List<BackendProvider> load() {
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

  /** Chooses by name, or for "auto" takes the first in rank that can serve and would gain. */
  public static Choice choose(String name, BackendProvider.Request request) {
    List<BackendProvider> providers = providers();
    List<String> notes = new ArrayList<>();
    boolean searching = name.equals("auto");
    for (BackendProvider provider : providers) {
      boolean named = provider.name().equals(name);
      if (named || (searching && provider.priority() >= 0)) {
        Optional<String> reason = named ? Optional.empty() : provider.drawback(request);
        reason = reason.isPresent() ? reason : provider.obstacle(request);
        if (reason.isEmpty()) {
          return new Choice(provider, List.copyOf(notes));
        }
        if (named && !provider.fallsBack()) {
          throw new BackendException("the " + name + " backend cannot run: " + reason.get());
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
