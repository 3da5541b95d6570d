package dev.tideway.web.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The page's own files and its two libraries, from the class path. */
public final class StaticFiles {
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml");

  private final Map<String, String> libraries =
      Map.of(
          "leaflet.js", inWebJar("leaflet", "leaflet.js"),
          "leaflet.css", inWebJar("leaflet", "leaflet.css"),
          "uplot.js", inWebJar("uplot", "uPlot.iife.min.js"),
          "uplot.css", inWebJar("uplot", "uPlot.min.css"));

  private final Map<String, Reply> loaded = new ConcurrentHashMap<>();

  /** A file of the page. Only a plain name is looked up, so no request can leave the folder. */
  public Reply own(String folder, String name) {
    boolean plain = name.matches("[a-z][a-z-]*\\.(html|js|css|svg)");
    return load(plain ? "/dev/tideway/web/" + folder + name : null);
  }

  public Reply library(String name) {
    return load(libraries.get(name));
  }

  private Reply load(@Nullable String resource) {
    if (resource == null) {
      throw missing();
    }
    String type = TYPES.getOrDefault(resource.substring(resource.lastIndexOf('.') + 1), "");
    return loaded.computeIfAbsent(resource, unused -> new Reply(200, type, read(resource)));
  }

  private static byte[] read(String resource) {
    try (InputStream in = open(resource)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static InputStream open(String resource) {
    InputStream in = StaticFiles.class.getResourceAsStream(resource);
    if (in == null) {
      throw missing();
    }
    return in;
  }

  private static HttpRefusal missing() {
    return HttpRefusal.notFound("the dashboard has no such file");
  }

  /** A web jar keeps its files under its version, which only the build should have to name. */
  private static String inWebJar(String library, String file) {
    Properties pom = new Properties();
    try (InputStream in = open("/META-INF/maven/org.webjars.npm/" + library + "/pom.properties")) {
      pom.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "/META-INF/resources/webjars/%s/%s/dist/%s"
        .formatted(library, pom.getProperty("version"), file);
  }
}
