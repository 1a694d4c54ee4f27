package tauflow.input.table;

import java.io.IOException;
import java.io.InputStream;
import tauflow.api.Internal;

/** Opens a file's content from its start. */
@Internal
public interface Opener {
    InputStream open() throws IOException;
}
