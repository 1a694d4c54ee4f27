package tauflow.kernel;

import java.util.Objects;

/** Finds the Vector API, or falls back on plain loops that give the same numbers. */
final class KernelChoice {
    private static final String MODULE = "jdk.incubator.vector";

    private KernelChoice() {}

    static Kernels fastest() {
        // For training an ahead-of-time cache, which cannot hold classes that need a module loaded later.
        if (Boolean.getBoolean("tauflow.plainKernels")) {
            return new PlainKernels();
        }
        try {
            if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
                // The supported way, --add-modules, prints a warning on every start that cannot be turned off.
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, MODULE);
            }
            return VectorKernels.supported() ? new VectorKernels() : new PlainKernels();
        } catch (ReflectiveOperationException | LinkageError unavailable) {
            return new PlainKernels(Objects.requireNonNullElse(unavailable.getCause(), unavailable)
                    .toString());
        }
    }

    static BlockKernels forBlocks(Kernels forRows) {
        return forRows instanceof PlainKernels ? new PlainBlockKernels() : new VectorBlockKernels();
    }
}
