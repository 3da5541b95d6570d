package dev.tideway.format.forecast.gridded;

import dev.tideway.flow.Mesh;
import dev.tideway.flow.mesh.Faces;
import dev.tideway.flow.mesh.TriangleMesh;
import dev.tideway.format.BadInputException;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.Supplier;

/** Lets many files on one grid or mesh, such as one for each step, share its positions. */
public final class SharedMeshes {
  private static final Map<Mesh, WeakReference<Mesh>> KNOWN = new WeakHashMap<>();

  private SharedMeshes() {}

  /** Makes a mesh, and gives an equal one instead if there is one in use. */
  static Mesh of(Supplier<Mesh> make) {
    try {
      Mesh mesh = make.get();
      synchronized (KNOWN) {
        return Objects.requireNonNullElse(
            KNOWN.computeIfAbsent(mesh, WeakReference::new).get(), mesh);
      }
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  /**
   * Looks among those in use first, since indexing a large mesh takes far longer than reading it.
   */
  public static TriangleMesh of(Faces faces, boolean atFaces) {
    synchronized (KNOWN) {
      for (Mesh known : KNOWN.keySet()) {
        if (known instanceof TriangleMesh mesh
            && mesh.isAtFaces() == atFaces
            && mesh.faces().equals(faces)) {
          return mesh;
        }
      }
    }
    return (TriangleMesh) of(() -> TriangleMesh.of(faces, atFaces));
  }
}
